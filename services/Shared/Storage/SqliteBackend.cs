using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using static SQLitePCL.raw;

namespace EnergyMesh.Storage;

/// <summary>A file in the data folder. One process owns it at a time.</summary>
internal sealed class SqliteBackend(string folder, string contents) : IBackend
{
    private readonly string stem = Path.Combine(folder, contents.ToLowerInvariant());

    // SQLite has one writer, and its driver makes a second one sleep for far longer than a write takes.
    private readonly SemaphoreSlim writer = new(1);
    private FileStream? ownership;

    public string Place => folder;

    private string Connection => new SqliteConnectionStringBuilder { DataSource = $"{stem}.db" }.ToString();

    public DbContextOptionsBuilder Configure(DbContextOptionsBuilder builder) => builder.UseSqlite(Connection);

    public async Task OpenAsync(MeshContext context, Func<Task> migrate)
    {
        Directory.CreateDirectory(folder);
        ownership = Lock($"{stem}.lock");

        // Without the write-ahead log, a commit fails when it meets a reader.
        await context.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");

        // EF's own lock is a row. It outlives a process that is killed, and would then be waited for without end.
        await context.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock");
        await migrate();
    }

    public async Task WriteAsync(MeshContext context, string subject, Func<Task> write)
    {
        await writer.WaitAsync();
        try
        {
            await using var transaction = await context.Database.BeginTransactionAsync();
            await write();
            await transaction.CommitAsync();
        }
        finally
        {
            writer.Release();
        }
    }

    public void Listen()
    {
        // No other process writes.
    }

    public bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException or SqliteException;

    public bool IsOutage(Exception error) =>
        error is SqliteException { SqliteErrorCode: SQLITE_BUSY or SQLITE_IOERR or SQLITE_FULL or SQLITE_CANTOPEN };

    public void Dispose()
    {
        using var pooled = new SqliteConnection(Connection);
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
}
