using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Runs on SQLite, with processes that are killed.</summary>
public sealed class CrashTests
{
    private const int Quick = 1 << 16;

    [Fact]
    public async Task After_a_kill_the_accepted_runs_finish_and_every_end_is_published()
    {
        var gate = new Gate();
        await using var probability = await MeshHost.StartAsync(new(), new ProbabilityModule(), gate);
        await using var cluster = await RunsCaller.StartAsync(
            ["Runs"], "--Runs:Workers=1", $"--Services:Probability={probability.GrpcAddress}");
        var caller = new RunsCaller(cluster);
        cluster.Dapr.Broker.State = DaprBroker.Condition.Down;
        var ended = await caller.EndOfAsync((await caller.CreateAsync(RunsCaller.Orthant(0.1, Quick), "ended")).Id);
        gate.IsShut = true;
        var running = await caller.CreateAsync(RunsCaller.Orthant(0.2, Quick), "running");
        var queued = await caller.CreateAsync(RunsCaller.Orthant(0.3, Quick), "queued");
        await Wait.UntilAsync(() => gate.IsHolding);

        cluster["Runs"].Kill();
        (gate.IsShut, cluster.Dapr.Broker.State) = (false, DaprBroker.Condition.Up);
        await cluster["Runs"].StartAsync();

        var runs = await Task.WhenAll(new[] { ended, running, queued }.Select(run => caller.EndOfAsync(run.Id)));
        Assert.All(runs, RunsCaller.AssertRight);
        Assert.Equal(ended, runs[0]);
        Assert.Equal([0, 1, 0], runs.Select(run => run.CrashCount));
        await Wait.UntilAsync(() => cluster.Dapr.Events.Count >= runs.Length);
        Assert.Equal(runs.Select(run => run.Id), caller.Published.Select(run => run.Id));
    }

    [Fact]
    public async Task A_run_under_which_processes_keep_dying_fails_with_the_reason_and_the_next_is_solved()
    {
        await using var cluster = await RunsCaller.StartAsync(["Runs", "Probability"]);
        var (caller, solver) = (new RunsCaller(cluster), cluster["Probability"]);
        var id = (await caller.CreateAsync(Endless(), "poison")).Id;

        // The test plays the system, which kills a process once the study has made it grow.
        for (var crashes = 0; crashes < 4; crashes++)
        {
            await Waiting.UntilAsync(async () => await caller.GetAsync(id) is { State: RunState.Running } run
                && run.CrashCount == crashes);
            var before = solver.CpuTime;
            await Wait.UntilAsync(() => solver.CpuTime - before > TimeSpan.FromSeconds(1));
            solver.Kill();
            await solver.StartAsync();
        }

        var failed = await caller.EndOfAsync(id);
        Assert.Equal((RunState.Failed, "ABORTED", 4), (failed.State, failed.Error.Code, failed.CrashCount));
        Assert.Matches("Probability service.*4 crashes", failed.Error.Message);
        var next = await caller.CreateAsync(RunsCaller.Orthant(0.5, Quick), "next");
        RunsCaller.AssertRight(await caller.EndOfAsync(next.Id));
    }

    private static Study Endless() => new()
    {
        RectangleProbability = new()
        {
            Distribution = new()
            {
                Mean = { new double[200] },
                Autoregressive = new() { StandardDeviation = 1, Correlation = 0.5 },
            },
            Upper = { Enumerable.Repeat(2.0, 200) },
            Method = Method.Genz,
            AbsoluteTolerance = 1e-12,
            MaxSampleCount = 1 << 28,
        },
    };
}
