using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Storage;

/// <summary>A service's SQLite file in the data folder. One process owns it at a time.</summary>
/// <param name="folder">The data folder.</param>
/// <param name="contents">What it holds, such as "Runs". In lower case, this names the file.</param>
/// <param name="connect">Makes a context from a connection string.</param>
public abstract class Database<TContext>(string folder, string contents, Func<string, TContext> connect) : IDisposable
    where TContext : DbContext
{
    private readonly string stem = Path.Combine(folder, contents.ToLowerInvariant());
    private FileStream? ownership;

    private string Connection => new SqliteConnectionStringBuilder { DataSource = $"{stem}.db" }.ToString();

    /// <summary>Takes the folder, and creates or upgrades the tables.</summary>
    /// <exception cref="IOException">The folder is in use or cannot be written, or the file cannot be read.</exception>
    public async Task OpenAsync()
    {
        try
        {
            Directory.CreateDirectory(folder);
            ownership = Lock($"{stem}.lock");
            await MigrateAsync();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new IOException($"{contents} cannot be kept in {folder}. {error.Message}", error);
        }
    }

    public TContext Connect() => connect(Connection);

    public void Dispose()
    {
        using var pooled = new SqliteConnection(Connection);
        SqliteConnection.ClearPool(pooled);
        ownership?.Dispose();
        GC.SuppressFinalize(this);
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
