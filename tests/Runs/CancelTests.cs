using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class CancelTests : ServerTest
{
    [Fact]
    public async Task Cancelling_a_running_run_stops_its_solver_and_tells_its_watchers()
    {
        var run = await CreateAsync(Plan());
        var solve = await Planning.NextAsync();
        await solve.ReportAsync(1);
        using var watch = Watch(run.Id);
        await NextAsync(watch);

        var cancelled = await CancelAsync(run.Id);

        await solve.Cancelled.Task.WaitAsync(Token);
        Assert.Equal(RunState.Cancelled, cancelled.State);
        Assert.Equal(cancelled, (await NextAsync(watch)).Run);
    }

    [Fact]
    public async Task A_run_waits_for_a_free_worker_and_is_never_solved_if_cancelled_first()
    {
        var busy = new List<FakePlanning.Solve>();
        while (busy.Count < Workers)
        {
            await CreateAsync(Plan());
            busy.Add(await Planning.NextAsync());
        }

        var unwanted = await CreateAsync(Plan(seed: 1));
        var wanted = await CreateAsync(Plan(seed: 2));
        Assert.Equal(RunState.Cancelled, (await CancelAsync(unwanted.Id)).State);
        Assert.Equal(RunState.Queued, (await GetAsync(wanted.Id)).State);
        busy[0].Finish();

        Assert.Equal(2u, (await Planning.NextAsync()).Study.Seed);
    }

    [Fact]
    public async Task Cancelling_an_ended_run_changes_nothing()
    {
        var ended = await EndOfAsync((await CreateAsync(Quick())).Id);

        Assert.Equal(ended, await CancelAsync(ended.Id));
    }

    [Fact]
    public async Task Deleting_a_running_run_stops_its_solver_and_leaves_only_its_event()
    {
        var run = await CreateAsync(Plan(), key: "k");
        var solve = await Planning.NextAsync();
        await solve.ReportAsync(1);
        using var watch = Watch(run.Id);
        await NextAsync(watch);

        await DeleteAsync(run.Id);

        await solve.Cancelled.Task.WaitAsync(Token);
        Assert.Equal(StatusCode.NotFound, (await FailureAsync(NextAsync(watch))).StatusCode);
        Assert.Empty((await ListAsync()).Runs);
        Assert.Equal("0", await ScalarAsync("""SELECT count(*) FROM "RunBodies" """));
        Assert.Equal(RunState.Cancelled, (await Broker.NextAsync()).State);
        Assert.NotEqual(run.Id, (await CreateAsync(Plan(), key: "k")).Id);
    }
}
