using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class IntakeTests : ServerTest
{
    [Fact]
    public async Task Calls_with_one_key_give_one_run_even_at_once_and_after_a_restart()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => CreateAsync(Quick(), key: "k")));
        var ended = await EndOfAsync(Assert.Single(runs.Select(run => run.Id).Distinct()));
        await RestartAsync();

        Assert.Equal(ended, await CreateAsync(Quick(), key: "k"));
        Assert.Single((await ListAsync()).Runs);
    }

    [Fact]
    public async Task A_key_is_refused_with_another_study_or_when_it_is_too_long()
    {
        var key = string.Concat(Enumerable.Repeat("\U0001F30A", 200));
        var run = await CreateAsync(Plan(seed: 1), key);

        var other = await FailureAsync(CreateAsync(Plan(seed: 2), key));
        var longer = await FailureAsync(CreateAsync(Plan(seed: 1), key + "!"));

        Assert.StartsWith($"idempotencyKey belongs to run {run.Id}", other.AsRefusal()!.Message);
        Assert.StartsWith("idempotencyKey has 201 characters", longer.AsRefusal()!.Message);
        Assert.Single((await ListAsync()).Runs);
    }

    [Fact]
    public async Task A_full_queue_takes_only_repeats_until_it_has_room()
    {
        await RestartAsync(Options with { Runs = Options.Runs with { Workers = 1, QueueLimit = 3 } });
        var running = await CreateAsync(Plan(), key: "k");
        var solve = await Planning.NextAsync();

        var calls = Enumerable.Range(0, 10).Select(_ => CreateAsync(Plan())).ToList();
        await Task.WhenAny(Task.WhenAll(calls));

        Assert.Equal(3, calls.Count(call => call.IsCompletedSuccessfully));
        await Assert.AllAsync(
            calls.Where(call => call.IsFaulted),
            async call => Assert.Equal(StatusCode.ResourceExhausted, (await FailureAsync(call)).StatusCode));
        Assert.Equal(running.Id, (await CreateAsync(Plan(), key: "k")).Id);
        solve.Finish();
        await Planning.NextAsync();
        Assert.Equal(RunState.Queued, (await CreateAsync(Plan())).State);
    }

    [Fact]
    public async Task A_setting_out_of_range_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => RestartAsync(Options with { Runs = new() { Workers = 0 } }));

        Assert.Equal("Runs:Workers is 0; it must be from 1 to 256.", error.Message);
    }
}
