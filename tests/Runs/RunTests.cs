using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class RunTests : ServerTest
{
    [Theory]
    [InlineData(Termination.Optimal)]
    [InlineData(Termination.Infeasible)]
    public async Task A_run_keeps_its_study_and_its_result(Termination termination)
    {
        var study = Plan(seed: 7);
        study.Name = "Tuesday";
        var created = await CreateAsync(study);
        var solve = await Planning.NextAsync();
        var running = await GetAsync(created.Id);
        solve.Finish(profit: 42, termination);
        var ended = await EndOfAsync(created.Id);

        Assert.Equal(
            [RunState.Queued, RunState.Running, RunState.Succeeded], [created.State, running.State, ended.State]);
        Assert.Equal(study.HydroWind, solve.Study);
        Assert.Equal(("Tuesday", "hydroWind", study), (ended.Name, ended.Kind, ended.Study));
        Assert.Equal((42, termination, "Planned."), (ended.Result.HydroWind.Profit, ended.Termination, ended.Detail));
        Assert.Equal(created.CreateTime, ended.CreateTime);
        Assert.NotNull(ended.EndTime);
        Assert.Equal(ended, await GetAsync(created.Id));
    }

    [Fact]
    public async Task A_solver_that_fails_fails_the_run_with_its_words()
    {
        var run = await CreateAsync(Plan());
        (await Planning.NextAsync()).Result.SetException(new SolverException("The plan failed its check."));

        var ended = await EndOfAsync(run.Id);

        Assert.Equal((RunState.Failed, "The plan failed its check."), (ended.State, ended.Detail));
        Assert.Equal(new RunError { Code = "INTERNAL", Message = ended.Detail }, ended.Error);
        Assert.Null(ended.Result);
    }

    [Fact]
    public async Task A_solver_that_gives_no_result_fails_the_run()
    {
        var run = await CreateAsync(Plan());
        (await Planning.NextAsync()).Result.SetResult(null);

        Assert.Equal("The Planning service gave no result.", (await EndOfAsync(run.Id)).Error.Message);
    }

    [Fact]
    public async Task A_refusal_that_comes_while_solving_names_the_field_from_the_root()
    {
        var run = await CreateAsync(Plan());
        (await Planning.NextAsync()).Result.SetException(new InvalidInputException("wind", "is too calm."));

        var expected = new RunError { Code = "INVALID_ARGUMENT", Message = "hydroWind.wind is too calm." };
        Assert.Equal(expected, (await EndOfAsync(run.Id)).Error);
    }

    [Fact]
    public async Task Every_watcher_gets_the_latest_progress_and_then_the_run()
    {
        var run = await CreateAsync(Plan());
        var solve = await Planning.NextAsync();
        using var early = Watch(run.Id);
        foreach (var iteration in new[] { 1, 2 })
        {
            await solve.ReportAsync(iteration);
            Assert.Equal(iteration, (await NextAsync(early)).Progress.Iteration);
        }

        using var late = Watch(run.Id);
        Assert.Equal(2, (await NextAsync(late)).Progress.Iteration);
        solve.Finish();

        Assert.Equal(RunState.Succeeded, (await NextAsync(early)).Run.State);
        Assert.Equal(RunState.Succeeded, (await NextAsync(late)).Run.State);
    }

    [Fact]
    public async Task A_watcher_who_leaves_does_not_stop_the_run()
    {
        var run = await CreateAsync(Plan());
        var solve = await Planning.NextAsync();
        await solve.ReportAsync(1);
        using (var watch = Watch(run.Id))
        {
            await NextAsync(watch);
        }

        solve.Finish();

        Assert.Equal(RunState.Succeeded, (await EndOfAsync(run.Id)).State);
    }

    [Fact]
    public async Task Runs_that_arrive_together_all_end()
    {
        var runs = await Task.WhenAll(
            Enumerable.Range(0, 24).Select(async _ => await EndOfAsync((await CreateAsync(Quick())).Id)));

        Assert.All(runs, run => Assert.Equal(RunState.Succeeded, run.State));
        Assert.Equal(24, (await ListAsync()).Runs.Count);
    }

    [Fact]
    public async Task Pages_are_newest_first_and_do_not_shift_when_a_run_is_added()
    {
        var ids = new List<string>();
        for (var i = 0; i < 4; i++)
        {
            ids.Insert(0, (await EndOfAsync((await CreateAsync(Quick())).Id)).Id);
        }

        var first = await ListAsync(size: 2);
        await CreateAsync(Quick());
        var second = await ListAsync(size: 2, first.NextPageToken);

        Assert.Equal(ids, first.Runs.Concat(second.Runs).Select(run => run.Id));
        Assert.Empty(second.NextPageToken);
        var brief = await GetAsync(ids[0]);
        brief.Study = null;
        brief.Result = null;
        Assert.Equal(brief, first.Runs[0]);
    }

    [Fact]
    public async Task A_renamed_run_keeps_its_study_as_it_was_given()
    {
        var run = await EndOfAsync((await CreateAsync(new(Quick()) { Name = "Draft" })).Id);

        var renamed = await RenameAsync(run.Id, "Final");

        Assert.Equal(("Final", null), (renamed.Name, renamed.Study));
        Assert.Equal(new Run(run) { Name = "Final" }, await GetAsync(run.Id));
        Assert.StartsWith("name has 201", (await FailureAsync(RenameAsync(run.Id, new('a', 201)))).Status.Detail);
    }

    [Theory]
    [InlineData("a\0b")]
    [InlineData("\\0 \\\0 \\\\0 \0\0 \\")]
    [InlineData("'; DROP TABLE \"Runs\"; -- %_ {0}")]
    public async Task Any_text_is_kept_as_it_is(string text)
    {
        var run = await CreateAsync(new(Plan()) { Name = text }, key: text);
        (await Planning.NextAsync()).Result.SetException(new InvalidInputException("wind", text));
        var ended = await EndOfAsync(run.Id);

        Assert.Equal((text, $"hydroWind.wind {text}"), (ended.Name, ended.Detail));
        Assert.Equal(text + text, (await RenameAsync(run.Id, text + text)).Name);
        Assert.Equal(run.Id, (await CreateAsync(run.Study, key: text)).Id);
        Assert.Equal(StatusCode.NotFound, (await FailureAsync(CancelAsync(text))).StatusCode);
    }

    [Fact]
    public async Task An_unknown_id_is_not_found()
    {
        Func<string, Task>[] calls = [GetAsync, CancelAsync, EndOfAsync, DeleteAsync, id => RenameAsync(id, "x")];
        foreach (var call in calls)
        {
            var error = await Assert.ThrowsAsync<RpcException>(() => call("nope"));
            Assert.Equal((StatusCode.NotFound, "No run has the id \"nope\"."), (error.StatusCode, error.Status.Detail));
        }
    }
}
