using EnergyMesh.Hosting;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class PlanningApi(HydroWindPlanner hydroWind, FirmingPlanner firming)
    : PlanningService.PlanningServiceBase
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

    public override Task PlanFirming(
        PlanFirmingRequest request, IServerStreamWriter<PlanFirmingResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new FirmingPlanStudy(), context.CancellationToken);
        if (request.ValidateOnly)
        {
            FirmingPlanner.Validate(study);
            return Task.CompletedTask;
        }

        return stream.SolveAsync(
            async progress => new() { Result = await firming.PlanAsync(study, progress, cancellation) },
            progress => new() { Progress = progress },
            cancellation);
    }
}
