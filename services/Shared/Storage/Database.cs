using EnergyMesh.Hosting;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Storage;

/// <summary>
/// A service's tables: in a SQLite file that one process owns, or in a PostgreSQL database that its replicas share.
/// Reads and writes throw an <see cref="RpcException"/> with UNAVAILABLE while the database is out of reach.
/// </summary>
public abstract partial class Database<TContext> : IDisposable
    where TContext : MeshContext
{
    /// <summary>Few enough that most of a pool of ten connections stays free for steps and leases.</summary>
    private const int MostWatchReads = 2;

    private readonly SemaphoreSlim watchReads = new(MostWatchReads);
    private readonly string contents;
    private readonly Func<DbContextOptions, TContext> connect;
    private readonly ILogger logger;
    private readonly Signals signals = new();
    private readonly IBackend backend;
    private readonly DbContextOptions settings;
    private volatile bool isDown;

    /// <param name="options">Where the tables are.</param>
    /// <param name="contents">What they hold, such as "Runs". In lower case, this names the SQLite file.</param>
    /// <param name="connect">Makes a context.</param>
    /// <param name="logger">Is told when an outage begins.</param>
    protected Database(MeshOptions options, string contents, Func<DbContextOptions, TContext> connect, ILogger logger)
    {
        (this.contents, this.connect, this.logger) = (contents, connect, logger);
        backend = string.IsNullOrEmpty(options.Database.ConnectionString)
            ? new SqliteBackend(options.DataDir, contents)
            : new PostgresBackend(options.Database.ConnectionString, contents, signals);
        settings = backend.Configure(new DbContextOptionsBuilder())
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options;
    }

    /// <summary>Whether other processes may write these tables too.</summary>
    public bool IsShared => backend is PostgresBackend;

    /// <summary>Creates or upgrades the tables.</summary>
    /// <exception cref="IOException">The database cannot be used. The message says why.</exception>
    public async Task OpenAsync()
    {
        try
        {
            await using var context = connect(settings);
            await backend.OpenAsync(context, () => MigrateAsync(context));
        }
        catch (Exception error) when (Causes(error).FirstOrDefault(backend.IsFault) is { } cause)
        {
            throw new IOException($"{contents} cannot be kept in {backend.Place}. {cause.Message}", error);
        }
    }

    public async Task<T> ReadAsync<T>(Func<TContext, Task<T>> read)
    {
        try
        {
            await using var context = connect(settings);
            var answer = await read(context);
            isDown = false;
            return answer;
        }
        catch (Exception error) when (Causes(error).FirstOrDefault(backend.IsOutage) is { } cause)
        {
            if (!isDown)
            {
                isDown = true;
                LogOutage(logger, contents, backend.Place, cause.Message);
            }

            throw TryLater.Because(
                StatusCode.Unavailable, $"The database of {contents.ToLowerInvariant()} cannot be reached.");
        }
    }

    /// <summary>
    /// Lets the reads of a watch take turns with those of other watches. One change can wake thousands, and the next
    /// change must not queue behind them for a connection or a thread.
    /// </summary>
    public async Task<T> ReadForWatchAsync<T>(Func<Task<T>> read, CancellationToken cancellation)
    {
        await watchReads.WaitAsync(cancellation);
        try
        {
            return await read();
        }
        finally
        {
            watchReads.Release();
        }
    }

    /// <summary>
    /// Makes a change in one transaction, and saves the rows that it adds. Changes of one subject take turns, over all
    /// replicas. There is no token: a caller who leaves must not leave it unknown whether the change happened.
    /// </summary>
    public Task<T> WriteAsync<T>(string subject, Func<TContext, Task<T>> write) => ReadAsync(async context =>
    {
        var answer = default(T)!;
        await backend.WriteAsync(context, subject, async () =>
        {
            answer = await write(context);
            await context.SaveChangesAsync();
        });
        context.Announcements.ForEach(signals.Raise);
        return answer;
    });

    /// <summary>Hears what any replica announces from now on. Subscribe first, then read, then wait.</summary>
    public Subscription Subscribe(string subject)
    {
        backend.Listen();
        return signals.Subscribe(subject);
    }

    public void Dispose()
    {
        backend.Dispose();
        GC.SuppressFinalize(this);
    }

    private static async Task MigrateAsync(TContext context)
    {
        var applied = await context.Database.GetAppliedMigrationsAsync();
        if (applied.Except(context.Database.GetMigrations()).Any())
        {
            throw new IOException("A newer release of EnergyMesh has used it.");
        }

        await context.Database.MigrateAsync();
    }

    // EF wraps what the driver throws, sometimes twice.
    private static IEnumerable<Exception> Causes(Exception? error) =>
        error is null ? [] : Causes(error.InnerException).Prepend(error);

    [LoggerMessage(LogLevel.Warning, "{Contents} are out of reach in {Place}. {Cause}")]
    private static partial void LogOutage(ILogger logger, string contents, string place, string cause);
}
