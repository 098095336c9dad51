using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class StudyApi(Dispatcher dispatcher, Drain drain) : StudyService.StudyServiceBase
{
    public override Task SolveStudy(
        SolveStudyRequest request, IServerStreamWriter<SolveStudyResponse> responseStream, ServerCallContext context)
    {
        // A solver in this process would take it for the next step of work that is under way.
        if (drain.Begun.IsCancellationRequested)
        {
            throw Drain.Refusal();
        }

        return responseStream.SolveAsync(
            async progress => new SolveStudyResponse
            {
                Result = await dispatcher.SolveAsync(request.Study ?? new Study(), progress, context.CancellationToken),
            },
            progress => new SolveStudyResponse { Progress = progress },
            context.CancellationToken);
    }
}
