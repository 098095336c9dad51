using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.Engine.Hedging;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.Engine.Portfolio;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Probability.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Planning.Service;

public sealed class PlanningModule : IMeshModule
{
    public string Name => "Planning";

    public void Register(WebApplicationBuilder builder) => builder.Services
        .AddMeshClient<ProbabilityService.ProbabilityServiceClient>("Probability")
        .AddMeshClient<ForecastingService.ForecastingServiceClient>("Forecasting")
        .AddMeshClient<FitService.FitServiceClient>("Forecasting")
        .AddSingleton<IProbabilityCalculator, RemoteProbabilityCalculator>()
        .AddSingleton<IScenarioSource, RemoteScenarioSource>()
        .AddSingleton<ISeasonalFitter, RemoteSeasonalFitter>()
        .AddSingleton<HydroWindPlanner>()
        .AddSingleton<FirmingPlanner>()
        .AddSingleton<ChancePlanner>()
        .AddSingleton<ValleyPlanner>()
        .AddSingleton<HedgingPlanner>()
        .AddSingleton<PortfolioPlanner>();

    public void Map(WebApplication app) => app.MapGrpcService<PlanningApi>();
}
