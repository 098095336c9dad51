using System.Buffers.Binary;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace EnergyMesh.Storage;

/// <summary>A database that replicas and other services share. Advisory locks give them their turns.</summary>
internal sealed class PostgresBackend : IBackend
{
    // A server takes 100 connections unless told otherwise, and the driver would let one process have them all.
    private const string Defaults = "Maximum Pool Size=10;Application Name=EnergyMesh;GSS Encryption Mode=Disable;";

    private readonly string contents;
    private readonly NpgsqlConnectionStringBuilder settings;
    private readonly Lazy<PostgresListener> listener;

    /// <exception cref="InvalidOperationException">The connection string cannot be read.</exception>
    public PostgresBackend(string connection, string contents, Signals signals)
    {
        this.contents = contents;
        settings = Parse(connection);
        listener = new(() => new PostgresListener(settings.ConnectionString, Channel, signals));
    }

    public string Place => $"the PostgreSQL database {settings.Database ?? settings.Username} on {settings.Host}";

    private string Channel => $"energymesh_{contents.ToLowerInvariant()}";

    // Each service has a history of its own, or it would take the others' migrations for those of a newer release.
    public DbContextOptionsBuilder Configure(DbContextOptionsBuilder builder) => builder.UseNpgsql(
        settings.ConnectionString, npgsql => npgsql.MigrationsHistoryTable($"__{contents}Migrations"));

    public async Task OpenAsync(MeshContext context, Func<Task> migrate)
    {
        // The lock ends with its connection, so also with a process that is killed.
        var unpooled = new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false };
        await using var guard = new NpgsqlConnection(unpooled.ConnectionString);
        await guard.OpenAsync();
        await using var turn = new NpgsqlCommand("SELECT pg_advisory_lock($1)", guard) { CommandTimeout = 0 };
        turn.Parameters.AddWithValue(Key("migrations"));
        await turn.ExecuteNonQueryAsync();
        await migrate();
    }

    public async Task WriteAsync(MeshContext context, string subject, Func<Task> write)
    {
        await using var transaction = await context.Database.BeginTransactionAsync();

        // A replica that freezes or vanishes in its turn must not keep the others out for good.
        await context.Database.ExecuteSqlAsync(
            $"SET LOCAL idle_in_transaction_session_timeout = '20s'; SELECT pg_advisory_xact_lock({Key(subject)})");
        await write();
        if (context.Announcements.Count > 0)
        {
            await context.Database.ExecuteSqlAsync(
                $"SELECT pg_notify({Channel}, subject) FROM unnest({context.Announcements}) AS subject");
        }

        await transaction.CommitAsync();
    }

    public void Listen() => _ = listener.Value;

    public bool IsFault(Exception error) => error is IOException or NpgsqlException or SocketException;

    // After a failover, the old primary may answer and refuse to write.
    public bool IsOutage(Exception error) => error is PostgresException refusal
        ? refusal is { IsTransient: true }
            or { InvariantSeverity: "FATAL" or "PANIC" }
            or { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction }
        : error is NpgsqlException or SocketException;

    public void Dispose()
    {
        if (listener.IsValueCreated)
        {
            listener.Value.Dispose();
        }

        using var pooled = new NpgsqlConnection(settings.ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
    }

    // The driver's words quote the text, which may be a password. So may a host that is really a URL.
    private static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(Defaults + connection);
            return settings.Host is { Length: > 0 } host && !host.Contains('@')
                && !$"{host}{settings.Database}{settings.Username}".Contains('=')
                    ? settings
                    : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InvalidOperationException(
                "Database:ConnectionString cannot be read; it must have the form "
                    + "Host=NAME;Database=NAME;Username=NAME;Password=SECRET.");
        }
    }

    private long Key(string subject) =>
        BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes($"{Channel} {subject}")));
}
