using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class StudyApi(Dispatcher dispatcher) : StudyService.StudyServiceBase
{
    public override Task SolveStudy(
        SolveStudyRequest request, IServerStreamWriter<SolveStudyResponse> responseStream, ServerCallContext context) =>
        responseStream.SolveAsync(
            async progress => new SolveStudyResponse
            {
                Result = await dispatcher.SolveAsync(request.Study ?? new Study(), progress, context.CancellationToken),
            },
            progress => new SolveStudyResponse { Progress = progress },
            context.CancellationToken);
}
