using Npgsql;

namespace EnergyMesh.Storage;

/// <summary>Passes on what other processes announce, and connects again whenever it has to.</summary>
internal sealed class PostgresListener : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource disposed = new();

    public PostgresListener(string connection, string channel, Signals signals)
    {
        var settings = new NpgsqlConnectionStringBuilder(connection) { Pooling = false, KeepAlive = 10 };

        // The loop outlives the call that happened to start it, and is no part of that call's trace.
        using (ExecutionContext.SuppressFlow())
        {
            _ = Task.Run(() => ListenAsync(settings.ConnectionString, channel, signals, disposed.Token));
        }
    }

    public void Dispose() => disposed.Cancel();

    private static async Task ListenAsync(string settings, string channel, Signals signals, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await using var connection = new NpgsqlConnection(settings);
                connection.Notification += (_, notice) => signals.Raise(notice.Payload);
                await connection.OpenAsync(stop);
                await using var listen = new NpgsqlCommand($"LISTEN {channel}", connection);
                await listen.ExecuteNonQueryAsync(stop);

                // Anything may have happened while no one listened.
                signals.RaiseAll();
                while (true)
                {
                    await connection.WaitAsync(stop);
                }
            }
            catch (Exception)
            {
                // The reads and writes meet the same outage, and report it.
                await Task.Delay(Pause, CancellationToken.None);
            }
        }
    }
}
