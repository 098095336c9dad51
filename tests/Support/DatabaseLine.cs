using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace EnergyMesh.TestSupport;

/// <summary>A way to a test's database that the test can cut and mend, while others go on using the server.</summary>
public sealed class DatabaseLine : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private volatile CancellationTokenSource cut = new();

    public DatabaseLine(TestDatabase database)
    {
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        listener.Start();
        _ = AcceptAsync(settings.Host!, settings.Port);
        (settings.Host, settings.Port) = ("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port);
        ConnectionString = settings.ConnectionString;
    }

    public string ConnectionString { get; }

    /// <summary>Breaks every connection, and each new one.</summary>
    public void Cut() => cut.Cancel();

    public void Mend() => cut = new();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private static async Task CarryAsync(TcpClient client, string host, int port, CancellationToken cut)
    {
        using (client)
        {
            using var server = new TcpClient { NoDelay = client.NoDelay = true };
            await server.ConnectAsync(host, port, cut);
            var (near, far) = (client.GetStream(), server.GetStream());
            await Task.WhenAny(near.CopyToAsync(far, cut), far.CopyToAsync(near, cut));
        }
    }

    // Ends with the exception of the disposed listener, which no one needs.
    private async Task AcceptAsync(string host, int port)
    {
        while (true)
        {
            _ = CarryAsync(await listener.AcceptTcpClientAsync(), host, port, cut.Token);
        }
    }
}
