using EnergyMesh.Common.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;

namespace EnergyMesh.Runs.Tests;

public sealed class ReplicaTests : ServerTest, IOnPostgres
{
    [Fact]
    public async Task Replicas_share_the_queue_and_solve_each_run_once()
    {
        await using var other = await StartReplicaAsync(Options);
        var runs = await Task.WhenAll(Enumerable.Range(0, 12).Select(seed => CreateAsync(Plan((uint)seed))));

        // More at once than one replica has workers.
        var seeds = new List<uint>();
        while (seeds.Count < runs.Length)
        {
            var solves = await Task.WhenAll(Enumerable.Range(0, 2 * Workers).Select(_ => Planning.NextAsync()));
            foreach (var solve in solves)
            {
                seeds.Add(solve.Study.Seed);
                solve.Finish(profit: solve.Study.Seed);
            }
        }

        var ended = await Task.WhenAll(runs.Select(run => EndOfAsync(run.Id)));
        Assert.Equal(Enumerable.Range(0, 12), ended.Select(run => (int)run.Result.HydroWind.Profit));
        Assert.Equal((12, 0), (seeds.Distinct().Count(), Planning.Untaken));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_is_watched_and_then_cancelled_or_deleted_through_another_replica(bool delete)
    {
        var run = await CreateAsync(Plan());
        var solve = await Planning.NextAsync();
        await using var other = await StartReplicaAsync(Options);
        var client = new RunService.RunServiceClient(other.Channel);
        using var watch = client.WatchRun(new() { Id = run.Id }, Call);
        foreach (var iteration in new[] { 1, 2 })
        {
            await solve.ReportAsync(iteration);
            Assert.Equal(iteration, (await NextAsync(watch)).Progress.Iteration);
        }

        if (delete)
        {
            await client.DeleteRunAsync(new() { Id = run.Id }, Call);
            Assert.Equal(StatusCode.NotFound, (await FailureAsync(NextAsync(watch))).StatusCode);
        }
        else
        {
            await client.CancelRunAsync(new() { Id = run.Id }, Call);
            Assert.Equal(RunState.Cancelled, (await NextAsync(watch)).Run.State);
        }

        await solve.Cancelled.Task.WaitAsync(TimeSpan.FromMinutes(1), Token);
    }

    [Fact]
    public async Task A_replica_that_stops_hands_its_run_over_at_once()
    {
        var run = await CreateAsync(Plan());
        await Planning.NextAsync();
        await using var other = await StartReplicaAsync(Options);

        await StopAsync();
        (await Planning.NextAsync()).Finish();

        var ended = await Broker.NextAsync();
        Assert.Equal((run.Id, RunState.Succeeded, 0), (ended.Id, ended.State, ended.CrashCount));
    }

    [Fact]
    public async Task A_worker_whose_run_was_taken_over_can_write_nothing()
    {
        await CreateAsync(Plan());
        await StopAsync();
        using var database = new RunDatabase(Options, NullLogger<RunDatabase>.Instance);
        var (store, kinds) = (new RunStore(database), new List<string> { "hydroWind" });
        var leases = new Leases(database, store);
        var stale = (await leases.ClaimAsync(kinds))!;
        await leases.ReclaimAsync([]);
        Assert.Null(await leases.ClaimAsync(kinds));

        await ScalarAsync("""UPDATE "Runs" SET "LeaseEnd" = now() - interval '1 second'""");
        await leases.ReclaimAsync([]);
        var heir = (await leases.ClaimAsync(kinds))!;

        Assert.False(await leases.RenewAsync(stale, new Progress { Iteration = 1 }));
        Assert.False(await leases.SettleAsync(stale, Outcome.Postponed("Late.")));
        Assert.False(await leases.SettleAsync(stale, Outcome.Failed(StatusCode.Internal, "Late.")));
        Assert.True(await leases.SettleAsync(heir, Outcome.Failed(StatusCode.Internal, "Mine.")));
        var ended = (await store.FindAsync(heir.Id, Token))!;
        Assert.Equal(("Mine.", 1), (ended.Detail, ended.CrashCount));
    }

    [Fact]
    public async Task A_replica_that_is_cut_off_loses_its_run_and_then_stops_its_solver()
    {
        using var line = new DatabaseLine(Postgres!);
        await RestartAsync(Via(line, leaseSeconds: 1));
        var run = await CreateAsync(Plan());
        var stale = await Planning.NextAsync();
        line.Cut();
        await using var other = await StartReplicaAsync(Options with { Runs = new() { LeaseSeconds = 1 } });

        (await Planning.NextAsync()).Finish(profit: 2);
        await Broker.NextAsync();
        line.Mend();

        await stale.Cancelled.Task.WaitAsync(TimeSpan.FromMinutes(1), Token);
        Assert.Equal(2, (await EndOfAsync(run.Id)).Result.HydroWind.Profit);
    }

    [Fact]
    public async Task An_outage_shows_as_unavailable_and_costs_neither_a_result_nor_a_try()
    {
        using var line = new DatabaseLine(Postgres!);
        await RestartAsync(Via(line, leaseSeconds: 20));
        Run[] runs = [await CreateAsync(Plan()), await CreateAsync(Plan()), await CreateAsync(Quick())];
        var (ending, lasting) = (await Planning.NextAsync(), await Planning.NextAsync());

        line.Cut();
        ending.Finish();
        Task[] calls = [CreateAsync(Quick()), GetAsync("x"), ListAsync(), CancelAsync("x"), EndOfAsync(runs[0].Id)];
        foreach (var call in calls)
        {
            var status = (await FailureAsync(call)).Status;
            Assert.Equal(new Status(StatusCode.Unavailable, "The database of runs cannot be reached."), status);
        }

        // As after an outage that outlasts every lease.
        await Task.Delay(TimeSpan.FromSeconds(1), Token);
        await ScalarAsync("""UPDATE "Runs" SET "LeaseEnd" = now() - interval '1 hour'""");
        line.Mend();
        await Broker.NextAsync();
        await Broker.NextAsync();
        lasting.Finish();

        Assert.All(
            await Task.WhenAll(runs.Select(run => EndOfAsync(run.Id))),
            run => Assert.Equal((RunState.Succeeded, 0), (run.State, run.CrashCount)));
        Assert.Equal(0, Planning.Untaken);
    }

    private MeshOptions Via(DatabaseLine line, int leaseSeconds) => Options with
    {
        Database = new() { ConnectionString = line.ConnectionString },
        Runs = Options.Runs with { LeaseSeconds = leaseSeconds },
    };
}
