using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine;
using EnergyMesh.Control.Engine.Backtest;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Control.Service;

/// <summary>The part of the Control service that stores nothing.</summary>
public sealed class BacktestModule : IMeshModule
{
    public string Name => "Control";

    public void Register(WebApplicationBuilder builder) => builder.Services
        .AddMeshClient<PlanningService.PlanningServiceClient>("Planning")
        .AddMeshClient<ForecastingService.ForecastingServiceClient>("Forecasting")
        .AddSingleton<IFirmingPlanner, RemoteFirmingPlanner>()
        .AddSingleton<IScenarioSource, RemoteScenarioSource>()
        .AddSingleton<FirmingBacktester>();

    public void Map(WebApplication app) => app.MapGrpcService<BacktestApi>();
}
