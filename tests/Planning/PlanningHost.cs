using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Service;
using EnergyMesh.Planning.Tests;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.Service;
using EnergyMesh.Probability.V1;
using Grpc.Core;

[assembly: AssemblyFixture(typeof(PlanningHost))]

namespace EnergyMesh.Planning.Tests;

/// <summary>The real Planning, Probability and Forecasting services, called over gRPC.</summary>
public sealed class PlanningHost : IAsyncLifetime, IProbabilityCalculator
{
    private MeshHost host = null!;

    public PlanningService.PlanningServiceClient Client => new(host.Channel);

    public async ValueTask InitializeAsync() => host = await MeshHost.StartAsync(
        new MeshOptions(), new PlanningModule(), new ProbabilityModule(), new ForecastingModule());

    public ValueTask DisposeAsync() => host.DisposeAsync();

    public async Task<HydroWindResult> PlanAsync(HydroWindStudy study, List<Progress>? progress = null)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var call = Client.PlanHydroWind(new() { Study = study }, cancellationToken: cancellation);
        var updates = await call.ResponseStream.ReadAllAsync(cancellation).ToListAsync(cancellation);
        progress?.AddRange(updates.SkipLast(1).Select(update => update.Progress));
        return updates[^1].Result;
    }

    public async Task<FirmingPlanResult> PlanAsync(FirmingPlanStudy study, List<Progress>? progress = null)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var call = Client.PlanFirming(new() { Study = study }, cancellationToken: cancellation);
        var updates = await call.ResponseStream.ReadAllAsync(cancellation).ToListAsync(cancellation);
        progress?.AddRange(updates.SkipLast(1).Select(update => update.Progress));
        return updates[^1].Result;
    }

    public async Task<ChanceConstrainedResult> PlanAsync(ChanceConstrainedStudy study, List<Progress>? progress = null)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var call = Client.SolveChanceConstrained(new() { Study = study }, cancellationToken: cancellation);
        var updates = await call.ResponseStream.ReadAllAsync(cancellation).ToListAsync(cancellation);
        progress?.AddRange(updates.SkipLast(1).Select(update => update.Progress));
        return updates[^1].Result;
    }

    public async Task<RectangleProbabilityResult> ComputeAsync(
        RectangleProbabilityStudy study, CancellationToken cancellation)
    {
        var client = new ProbabilityService.ProbabilityServiceClient(host.Channel);
        return (await client.ComputeRectangleAsync(new() { Study = study }, cancellationToken: cancellation)).Result;
    }
}
