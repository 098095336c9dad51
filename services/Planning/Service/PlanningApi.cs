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
        PlanHydroWindRequest request, IServerStreamWriter<PlanHydroWindResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), hydroWind.ValidateAsync, hydroWind.PlanAsync, context);

    public override Task PlanFirming(
        PlanFirmingRequest request, IServerStreamWriter<PlanFirmingResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), FirmingPlanner.Validate, firming.PlanAsync, context);

    public override Task SolveChanceConstrained(
        SolveChanceConstrainedRequest request,
        IServerStreamWriter<SolveChanceConstrainedResponse> stream,
        ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), chance.ValidateAsync, chance.PlanAsync, context);

    public override Task PlanHydroValley(
        PlanHydroValleyRequest request,
        IServerStreamWriter<PlanHydroValleyResponse> stream,
        ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), valley.ValidateAsync, valley.PlanAsync, context);

    public override Task PlanSupplyHedging(
        PlanSupplyHedgingRequest request,
        IServerStreamWriter<PlanSupplyHedgingResponse> stream,
        ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), hedging.ValidateAsync, hedging.PlanAsync, context);

    public override Task PlanPortfolio(
        PlanPortfolioRequest request, IServerStreamWriter<PlanPortfolioResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), portfolio.ValidateAsync, portfolio.PlanAsync, context);
}
