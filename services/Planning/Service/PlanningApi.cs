using EnergyMesh.Hosting;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class PlanningApi(HydroWindPlanner hydroWind) : PlanningService.PlanningServiceBase
{
    public override Task PlanHydroWind(
        PlanHydroWindRequest request, IServerStreamWriter<PlanHydroWindResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new HydroWindStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? hydroWind.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await hydroWind.PlanAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }
}
