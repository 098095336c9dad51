using EnergyMesh.Hosting;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.Engine.Hedging;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.Engine.Portfolio;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class PlanningApi(
    HydroWindPlanner hydroWind,
    FirmingPlanner firming,
    ChancePlanner chance,
    ValleyPlanner valley,
    HedgingPlanner hedging,
    PortfolioPlanner portfolio) : PlanningService.PlanningServiceBase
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

    public override Task SolveChanceConstrained(
        SolveChanceConstrainedRequest request,
        IServerStreamWriter<SolveChanceConstrainedResponse> stream,
        ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new ChanceConstrainedStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? chance.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await chance.PlanAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }

    public override Task PlanHydroValley(
        PlanHydroValleyRequest request,
        IServerStreamWriter<PlanHydroValleyResponse> stream,
        ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new HydroValleyStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? valley.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await valley.PlanAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }

    public override Task PlanSupplyHedging(
        PlanSupplyHedgingRequest request,
        IServerStreamWriter<PlanSupplyHedgingResponse> stream,
        ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new SupplyHedgingStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? hedging.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await hedging.PlanAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }

    public override Task PlanPortfolio(
        PlanPortfolioRequest request,
        IServerStreamWriter<PlanPortfolioResponse> stream,
        ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new PortfolioStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? portfolio.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await portfolio.PlanAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }
}
