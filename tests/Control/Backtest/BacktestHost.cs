using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.Service;
using Grpc.Core;

namespace EnergyMesh.Control.Tests.Backtest;

/// <summary>The real services behind a backtest, called over gRPC.</summary>
public sealed class BacktestHost : IAsyncLifetime
{
    private MeshHost host = null!;

    public async ValueTask InitializeAsync() => host = await MeshHost.StartAsync(
        new(), new BacktestModule(), new PlanningModule(), new ForecastingModule(), new ProbabilityModule());

    public ValueTask DisposeAsync() => host.DisposeAsync();

    public async Task<FirmingBacktestResult> RunAsync(FirmingBacktestStudy study)
    {
        var client = new BacktestService.BacktestServiceClient(host.Channel);
        using var call = client.BacktestFirming(new() { Study = study });
        return (await call.ResponseStream.ReadAllAsync().LastAsync()).Result;
    }

    public async Task<FirmingPlanResult> PlanAsync(FirmingPlanStudy study, CancellationToken cancellation)
    {
        var client = new PlanningService.PlanningServiceClient(host.Channel);
        using var call = client.PlanFirming(new() { Study = study }, cancellationToken: cancellation);
        return (await call.ResponseStream.ReadAllAsync(cancellation).LastAsync(cancellation)).Result;
    }

    public async Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation)
    {
        var client = new ForecastingService.ForecastingServiceClient(host.Channel);
        return (await client.GenerateScenariosAsync(new() { Study = study }, cancellationToken: cancellation)).Result;
    }
}
