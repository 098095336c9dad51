using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>Sends a study to the service for its kind. A refusal names its fields from the study's root.</summary>
internal sealed class Dispatcher(IServiceProvider services)
{
    public Task ValidateAsync(Study study, CancellationToken cancellation) =>
        SendAsync(new Job(study, ValidateOnly: true, null, new CallOptions(cancellationToken: cancellation)));

    public async Task<StudyResult> SolveAsync(Study study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var job = new Job(study, ValidateOnly: false, progress, new CallOptions(cancellationToken: cancellation));
        var result = await SendAsync(job);
        return Envelope.ReportOf(result) is null
            ? throw new SolverException($"The {StudyKinds.All[study.KindCase].Service} service gave no result.")
            : result;
    }

    private async Task<StudyResult> SendAsync(Job job)
    {
        Envelope.Check(job.Study);
        var kind = StudyKinds.All[job.Study.KindCase];
        try
        {
            return await kind.CallAsync(services, job);
        }
        catch (RpcException error) when (error.AsRefusal() is { } refusal)
        {
            throw refusal.Under(Envelope.KindOf(job.Study));
        }
    }
}
