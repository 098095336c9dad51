using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Scheduling;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Tests;

public sealed class StorageTests : ServerTest
{
    private string DatabasePath => Path.Combine(Options.DataDir, "runs.db");

    [Fact]
    public void The_migrations_match_the_model()
    {
        using var context = Connect();

        Assert.False(context.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task A_restart_keeps_ended_runs_and_solves_the_unfinished_ones()
    {
        var ended = await EndOfAsync((await CreateAsync(Quick())).Id);
        var unfinished = new List<Run>();
        while (unfinished.Count < RunWorkers.Count)
        {
            unfinished.Add(await CreateAsync(Plan()));
            await Planning.NextAsync();
        }

        unfinished.Add(await CreateAsync(Plan()));
        await StopAsync();
        await StartAsync();
        foreach (var _ in unfinished)
        {
            (await Planning.NextAsync()).Finish();
        }

        Assert.Equal(ended, await GetAsync(ended.Id));
        await Assert.AllAsync(
            unfinished, async run => Assert.Equal(RunState.Succeeded, (await EndOfAsync(run.Id)).State));
    }

    [Fact]
    public async Task A_stop_tells_watchers_that_the_run_will_start_again()
    {
        var run = await CreateAsync(Plan());
        await (await Planning.NextAsync()).ReportAsync(1);
        using var channel = MeshChannel.Open(Host.GrpcAddress);
        using var watch = new RunService.RunServiceClient(channel).WatchRun(new() { Id = run.Id }, Call);
        await NextAsync(watch);

        await StopAsync();

        var error = await Assert.ThrowsAsync<RpcException>(() => NextAsync(watch));
        Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        Assert.Contains("starts again", error.Status.Detail);
    }

    [Fact]
    public async Task A_run_survives_two_crashes_and_fails_after_the_third()
    {
        var run = await CreateAsync(Plan());
        for (var crash = 0; crash < 3; crash++)
        {
            await Planning.NextAsync();
            await StopAsync();
            await ExecuteAsync($"UPDATE Runs SET State = {(int)RunState.Running}");
            await StartAsync();
        }

        Assert.Equal("ABORTED", (await EndOfAsync(run.Id)).Error.Code);
    }

    [Fact]
    public async Task A_second_server_on_the_same_folder_refuses_to_start()
    {
        var error = await Assert.ThrowsAsync<IOException>(() =>
            MeshHost.StartAsync(Options, [new RunsModule(), .. Solvers]));

        Assert.Contains("Another EnergyMesh server", error.Message);
        Assert.Equal(RunState.Succeeded, (await EndOfAsync((await CreateAsync(Quick())).Id)).State);
    }

    [Fact]
    public async Task A_migration_lock_that_a_killed_process_left_does_not_block_the_start()
    {
        await StopAsync();
        await ExecuteAsync("INSERT INTO __EFMigrationsLock VALUES (1, '2025-01-01 00:00:00+00:00')");

        await StartAsync();

        Assert.Empty((await ListAsync()).Runs);
    }

    [Fact]
    public async Task The_folder_of_a_newer_release_is_refused()
    {
        await StopAsync();
        await ExecuteAsync("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99.0.0')");

        Assert.Contains("newer release", (await Assert.ThrowsAsync<IOException>(() => StartAsync())).Message);
    }

    [Fact]
    public async Task A_file_that_is_not_a_database_is_refused_and_left_alone()
    {
        await StopAsync();
        await File.WriteAllTextAsync(DatabasePath, "Notes on last week's runs", Token);

        Assert.Contains("not a database", (await Assert.ThrowsAsync<IOException>(() => StartAsync())).Message);
        Assert.Equal("Notes on last week's runs", await File.ReadAllTextAsync(DatabasePath, Token));
    }

    private RunsContext Connect() => new($"Data Source={DatabasePath};Pooling=false");

    private async Task ExecuteAsync(string sql)
    {
        await using var context = Connect();
        await context.Database.ExecuteSqlRawAsync(sql, Token);
    }
}
