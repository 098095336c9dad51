using EnergyMesh.Contracts;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class ShutdownTests : ServerTest
{
    [Fact]
    public async Task Restarts_keep_ended_runs_and_cost_the_unfinished_ones_no_try()
    {
        var ended = await EndOfAsync((await CreateAsync(Quick())).Id);
        Run[] unfinished = [await CreateAsync(Plan()), await CreateAsync(Plan()), await CreateAsync(Plan())];
        for (var stop = 0; stop < Leases.MostCrashes; stop++)
        {
            await Task.WhenAll(Enumerable.Range(0, Workers).Select(_ => Planning.NextAsync()));
            await RestartAsync();
        }

        foreach (var _ in unfinished)
        {
            (await Planning.NextAsync()).Finish();
        }

        Assert.Equal(ended, await GetAsync(ended.Id));
        Assert.All(
            await Task.WhenAll(unfinished.Select(run => EndOfAsync(run.Id))),
            run => Assert.Equal((RunState.Succeeded, 0), (run.State, run.CrashCount)));
    }

    [Fact]
    public async Task A_run_under_way_gets_the_drain_time_and_no_other_starts()
    {
        await RestartAsync(Options with { DrainSeconds = 100, Runs = Options.Runs with { Workers = 1 } });
        var (running, waiting) = (await CreateAsync(Plan()), await CreateAsync(Plan()));
        var solve = await Planning.NextAsync();
        await solve.ReportAsync(1);
        using var channel = MeshChannel.Open(Host.GrpcAddress);
        using var watch = new RunService.RunServiceClient(channel).WatchRun(new() { Id = running.Id }, Call);
        await NextAsync(watch);

        var stopping = StopAsync();
        await solve.ReportAsync(2);
        await NextAsync(watch);
        solve.Finish();
        await stopping;

        Assert.Equal(RunState.Succeeded, (await NextAsync(watch)).Run.State);
        Assert.Equal(running.Id, (await Broker.NextAsync()).Id);
        Assert.Equal("0", await ScalarAsync($"""SELECT "Claim" FROM "Runs" WHERE "Id" = '{waiting.Id}'"""));
    }

    [Fact]
    public async Task After_the_drain_time_a_run_goes_back_and_its_watchers_are_told()
    {
        var run = await CreateAsync(Plan());
        await (await Planning.NextAsync()).ReportAsync(1);
        using var channel = MeshChannel.Open(Host.GrpcAddress);
        using var watch = new RunService.RunServiceClient(channel).WatchRun(new() { Id = run.Id }, Call);
        await NextAsync(watch);

        await StopAsync();

        var error = await FailureAsync(NextAsync(watch));
        Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        Assert.Contains("stopping", error.Status.Detail);
        Assert.Equal($"{(int)RunState.Queued}", await ScalarAsync("""SELECT "State" FROM "Runs" """));
    }
}
