using System.Net;
using System.Net.Sockets;
using EnergyMesh.EndToEnd.Tests;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>
/// npm's oidc-provider and some dashboards behind nginx, all on loopback. nginx keeps its default buffers, and sends
/// each request to the next dashboard.
/// </summary>
internal sealed class ProxiedProvider : IDisposable
{
    public const string ClientSecret = "the-secret-of-the-test-client";

    private const string Nginx = "/usr/sbin/nginx";

    private static readonly string Library =
        Repository.PathOf("artifacts/sign-in/node_modules/oidc-provider/lib/index.js");

    private readonly DirectoryInfo folder;

    // These hold nginx's ports until it starts, so that no other test is given them.
    private readonly TcpListener[] reservations = [new(IPAddress.Loopback, 0), new(IPAddress.Loopback, 0)];
    private Command? provider;
    private Command? proxy;

    public ProxiedProvider()
    {
        Command.Require("node");
        Assert.SkipUnless(File.Exists(Nginx), $"The test needs {Nginx}.");
        Assert.SkipUnless(File.Exists(Library), "The test needs oidc-provider, which .ci/run installs.");
        folder = Directory.CreateTempSubdirectory();
        Array.ForEach(reservations, reservation => reservation.Start());
        Issuer = new Uri($"http://{reservations[0].LocalEndpoint}");
        Site = new Uri($"http://{reservations[1].LocalEndpoint}");
    }

    public Uri Issuer { get; }

    /// <summary>Where visitors find the dashboards.</summary>
    public Uri Site { get; }

    public async Task StartAsync(IEnumerable<Uri> dashboards)
    {
        var script = Repository.PathOf("tests/Dashboard/Access/provider.mjs");
        provider = new Command(
            "node", script, Library, $"http://{Issuer.Authority}", ClientSecret, $"{Site}signin-oidc");
        var configuration = Path.Combine(folder.FullName, "nginx.conf");
        await File.WriteAllTextAsync(configuration, Configuration(await provider.AddressAsync(), dashboards));
        Array.ForEach(reservations, reservation => reservation.Dispose());
        proxy = new Command(Nginx, "-p", folder.FullName, "-c", configuration, "-e", "error.log");
        await Waiting.UntilAsync(() => Task.FromResult(File.Exists(Path.Combine(folder.FullName, "nginx.pid"))));
    }

    public void StopProvider() => Interlocked.Exchange(ref provider, null)?.Dispose();

    public void Dispose()
    {
        StopProvider();
        proxy?.Dispose();
        Array.ForEach(reservations, reservation => reservation.Dispose());
        folder.Delete(recursive: true);
    }

    // nginx writes its pid once it listens. Its paths are relative to the folder.
    private string Configuration(string providerAddress, IEnumerable<Uri> dashboards) => $$"""
        daemon off;
        master_process off;
        pid nginx.pid;
        events { }
        http {
            access_log off;
            client_body_temp_path body;
            proxy_temp_path proxy;
            fastcgi_temp_path fastcgi;
            uwsgi_temp_path uwsgi;
            scgi_temp_path scgi;
            proxy_set_header Host $http_host;
            proxy_set_header X-Forwarded-Proto $scheme;
            upstream dashboards { {{string.Concat(dashboards.Select(address => $"server {address.Authority}; "))}}}
            server { listen {{Issuer.Authority}}; location / { proxy_pass {{providerAddress}}; } }
            server { listen {{Site.Authority}}; location / { proxy_pass http://dashboards; } }
        }
        """;
}
