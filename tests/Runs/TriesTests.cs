using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class TriesTests : ServerTest
{
    private const uint Poison = 13;

    [Fact]
    public async Task A_run_that_keeps_killing_its_solver_fails_and_its_bystander_does_not()
    {
        var (poisonous, bystander) = (await CreateAsync(Plan(Poison)), await CreateAsync(Plan()));
        FakePlanning.Solve[] together = [await Planning.NextAsync(), await Planning.NextAsync()];
        Array.ForEach(together, solve => solve.Crash());

        // From now on the two must never be solved at once.
        for (var left = Leases.MostCrashes; left > 0; left--)
        {
            var solve = await Planning.NextAsync();
            await Task.Delay(100, Token);
            Assert.Equal(0, Planning.Untaken);
            (solve.Study.Seed == Poison ? solve.Crash : (Action)(() => solve.Finish()))();
        }

        var (failed, spared) = (await EndOfAsync(poisonous.Id), await EndOfAsync(bystander.Id));
        Assert.Equal(("ABORTED", 4), (failed.Error.Code, failed.CrashCount));
        Assert.Contains("4 crashes", failed.Detail);
        Assert.Equal((RunState.Succeeded, 1), (spared.State, spared.CrashCount));
    }

    [Fact]
    public async Task New_runs_go_on_beside_a_suspect_but_not_beside_its_last_try()
    {
        await CreateAsync(Plan(Poison));
        for (var crash = 1; crash < Leases.MostCrashes; crash++)
        {
            var solve = await Planning.NextAsync();
            Assert.Equal(RunState.Succeeded, (await EndOfAsync((await CreateAsync(Quick())).Id)).State);
            solve.Crash();
        }

        var last = await Planning.NextAsync();
        var held = await CreateAsync(Quick());
        await Task.Delay(300, Token);

        Assert.Equal(RunState.Queued, (await GetAsync(held.Id)).State);
        last.Finish();
        Assert.Equal(RunState.Succeeded, (await EndOfAsync(held.Id)).State);
    }

    [Theory]
    [InlineData(StatusCode.ResourceExhausted)]
    [InlineData(StatusCode.Unavailable)]
    public async Task A_service_that_is_full_or_stopping_costs_no_try(StatusCode code)
    {
        var run = await CreateAsync(Plan());
        for (var refusal = 0; refusal < Leases.MostCrashes; refusal++)
        {
            (await Planning.NextAsync()).Result.SetException(TryLater.Because(code, "Not now."));
        }

        (await Planning.NextAsync()).Finish();

        var ended = await EndOfAsync(run.Id);
        Assert.Equal((RunState.Succeeded, 0), (ended.State, ended.CrashCount));
    }

    [Fact]
    public async Task A_run_waits_for_a_service_that_is_down_and_says_so_while_other_kinds_go_past()
    {
        var alone = new MeshOptions { DrainSeconds = 0 };
        var planning = await MeshHost.StartAsync(alone, Planning);
        var address = planning.GrpcAddress;
        await RestartAsync(
            Options with { Services = new() { ["Planning"] = address }, Runs = Options.Runs with { Workers = 1 } });
        var run = await CreateAsync(Plan());
        await Planning.NextAsync();

        await planning.DisposeAsync();
        await Waiting.UntilAsync(async () => int.Parse((await ScalarAsync("""SELECT "Claim" FROM "Runs" """))!) > 4);
        await Waiting.UntilAsync(
            async () => (await GetAsync(run.Id)).Detail == "The Planning service cannot be reached.");
        Assert.Equal(RunState.Succeeded, (await EndOfAsync((await CreateAsync(Quick())).Id)).State);
        await using var back = await MeshHost.StartAsync(alone with { GrpcPort = address.Port }, Planning);
        (await Planning.NextAsync()).Finish();

        var ended = await EndOfAsync(run.Id);
        Assert.Equal((RunState.Succeeded, 0), (ended.State, ended.CrashCount));
    }
}
