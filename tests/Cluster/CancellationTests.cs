using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Judges by CPU time, which a loaded machine does not stretch.</summary>
[Collection<SharedCluster>]
public sealed class CancellationTests(SharedCluster cluster)
{
    private const double HeadStartSeconds = 0.5;

    public static TheoryData<string> Names => [.. LongStudies.All.Keys];

    private MeshCluster Mesh => cluster.Mesh;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_cancelled_run_frees_its_cores_within_a_second(string name)
    {
        // The first call to a process compiles its whole stack, which must not count as solving.
        await UntilSlotsAreFreeAsync();
        await UntilQuietAsync();
        var runs = cluster.Runs();
        var id = (await runs.CreateRunAsync(new() { Study = LongStudies.All[name]() }, Studies.Call)).Run.Id;
        var start = SolverSeconds();
        var watch = runs.WatchRun(new() { Id = id }, Studies.Call).LastAsync();
        await Wait.UntilAsync(() => SolverSeconds() > start + HeadStartSeconds || watch.IsCompleted);

        var atCancel = SolverSeconds();
        var run = (await runs.CancelRunAsync(new() { Id = id }, Studies.Call)).Run;
        await UntilSlotsAreFreeAsync();
        await UntilQuietAsync();

        var seconds = SolverSeconds() - atCancel;
        TestContext.Current.TestOutputHelper!.WriteLine($"{seconds:F2} CPU-seconds after the cancel.");
        Assert.True(run.State == RunState.Cancelled, $"It ended by itself, as {run.State}: {run.Error}");
        Assert.InRange(seconds, 0, SharedCluster.Cores);
        await watch;
    }

    private double SolverSeconds() => Mesh.CpuSeconds - Mesh["Runs"].CpuTime.TotalSeconds;

    /// <summary>A lane has one slot, so an empty study is refused only once the solver has stopped.</summary>
    private async Task UntilSlotsAreFreeAsync()
    {
        var call = Studies.Call;
        var probability = Mesh.Dapr.App(AppIds.Probability);
        Func<Task>[] probes =
        [
            new BacktestService.BacktestServiceClient(Mesh.Invoker("Control")).BacktestFirming(new(), call).LastAsync,
            new PlanningService.PlanningServiceClient(Mesh.Invoker("Planning")).PlanFirming(new(), call).LastAsync,
            new FitService.FitServiceClient(Mesh.Invoker("Forecasting")).FitWindSpeed(new(), call).LastAsync,
            new TreeService.TreeServiceClient(Mesh.Invoker("Trees")).BuildTree(new(), call).LastAsync,
            .. probability.Endpoints.Select(address => (Func<Task>)(() => ProbeReplicaAsync(address))),
        ];
        foreach (var probe in probes)
        {
            Assert.Equal(StatusCode.InvalidArgument, (await Assert.ThrowsAsync<RpcException>(probe)).StatusCode);
        }

        Task ProbeReplicaAsync(Uri address) =>
            new ProbabilityService.ProbabilityServiceClient(probability.ConnectionTo(address))
                .ComputeRectangleAsync(new(), call.WithHeaders(probability.Headers)).ResponseAsync;
    }

    /// <summary>Finds work that has outlived its call.</summary>
    private async Task UntilQuietAsync()
    {
        double before;
        do
        {
            before = SolverSeconds();
            await Task.Delay(200, TestContext.Current.CancellationToken);
        }
        while (SolverSeconds() > before + 0.05);
    }
}
