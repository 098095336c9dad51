using EnergyMesh.Hosting;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

/// <summary>The SQLite file in the data folder. One process owns it at a time, so no run is solved twice.</summary>
internal sealed class RunDatabase(MeshOptions options) : IDisposable
{
    private readonly string connection =
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(options.DataDir, "runs.db") }.ToString();

    private FileStream? ownership;

    /// <summary>Takes the folder, and creates or upgrades the tables.</summary>
    /// <exception cref="IOException">The folder is in use or cannot be written, or the file cannot be read.</exception>
    public async Task OpenAsync()
    {
        try
        {
            Directory.CreateDirectory(options.DataDir);
            ownership = Lock(Path.Combine(options.DataDir, "runs.lock"));
            await MigrateAsync();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new IOException($"Runs cannot be kept in {options.DataDir}. {error.Message}", error);
        }
    }

    public RunsContext Connect() => new(connection);

    public void Dispose()
    {
        using var pooled = new SqliteConnection(connection);
        SqliteConnection.ClearPool(pooled);
        ownership?.Dispose();
    }

    // The system releases this lock however the process ends, so a file that is left behind does no harm.
    private static FileStream Lock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new IOException("Another EnergyMesh server is using that folder.", error);
        }
    }

    private async Task MigrateAsync()
    {
        await using var context = Connect();
        var applied = await context.Database.GetAppliedMigrationsAsync();
        if (applied.Except(context.Database.GetMigrations()).Any())
        {
            throw new IOException("A newer release of EnergyMesh has used that folder.");
        }

        // Without the write-ahead log, a commit fails when it meets a reader.
        await context.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");

        // EF's own lock is a row. It outlives a process that is killed, and would then be waited for without end.
        await context.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock");
        await context.Database.MigrateAsync();
    }
}
