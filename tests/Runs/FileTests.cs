using EnergyMesh.Runs.V1;

namespace EnergyMesh.Runs.Tests;

/// <summary>What only a SQLite file can meet.</summary>
public sealed class FileTests : ServerTest
{
    private string DatabasePath => Path.Combine(Options.DataDir, "runs.db");

    [Fact]
    public async Task A_second_server_on_the_same_folder_refuses_to_start()
    {
        var error = await Assert.ThrowsAsync<IOException>(() => StartReplicaAsync(Options));

        Assert.Contains("Another EnergyMesh server", error.Message);
        Assert.Equal(RunState.Succeeded, (await EndOfAsync((await CreateAsync(Quick())).Id)).State);
    }

    [Fact]
    public async Task A_migration_lock_that_a_killed_process_left_does_not_block_the_start()
    {
        await StopAsync();
        await ScalarAsync("INSERT INTO __EFMigrationsLock VALUES (1, '2025-01-01 00:00:00+00:00')");

        await StartAsync();

        Assert.Empty((await ListAsync()).Runs);
    }

    [Fact]
    public async Task The_folder_of_a_newer_release_is_refused()
    {
        await StopAsync();
        await ScalarAsync("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99.0.0')");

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
}
