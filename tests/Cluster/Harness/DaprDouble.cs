using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using Dapr.AppCallback.Autogen.Grpc.v1;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Cluster.Tests;

/// <summary>
/// Stands for the sidecars of all apps, on one loopback port. Each app has its own two tokens, so the API token tells
/// who calls.
/// </summary>
internal sealed class DaprDouble : IServiceMethodProvider<DaprDouble>, IAsyncDisposable
{
    public const string TokenHeader = "dapr-api-token";

    private readonly ConcurrentDictionary<string, DaprApp> apps = new();
    private readonly WebApplication server;
    private readonly DaprProxy proxy;
    private GrpcChannel? channel;

    private DaprDouble(int maxBodyBytes)
    {
        proxy = new DaprProxy(this, maxBodyBytes);
        Broker = new DaprBroker(apps.Select(app => app.Value));
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = null;

            // A gRPC server in Go has no limit on the streams of a connection.
            kestrel.Limits.Http2.MaxStreamsPerConnection = 1 << 20;
            kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2);
        });
        builder.Services.AddRouting().AddSingleton(this).AddSingleton<IServiceMethodProvider<DaprDouble>>(this);
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = null);
        server = builder.Build();
        server.MapGrpcService<DaprDouble>();
    }

    public Uri Address => new(server.Urls.Single());

    public DaprBroker Broker { get; }

    public DaprResolver Resolver { get; } = new();

    /// <summary>Every event that has been published, in order.</summary>
    public IReadOnlyCollection<TopicEventRequest> Events => Broker.Events;

    /// <summary>Every call that has been forwarded, in order.</summary>
    public IReadOnlyCollection<DaprProxy.Call> Calls => proxy.Calls;

    /// <summary>The sidecar's port, without any header.</summary>
    public GrpcChannel Channel => LazyInitializer.EnsureInitialized(ref channel, () => MeshChannel.Open(Address));

    /// <param name="maxBodyBytes">The sidecar's <c>max-body-size</c>, which is 4 MB unless it is raised.</param>
    public static async Task<DaprDouble> StartAsync(int maxBodyBytes = MeshChannel.MaxMessageBytes)
    {
        var dapr = new DaprDouble(maxBodyBytes);
        await dapr.server.StartAsync();
        return dapr;
    }

    public DaprApp App(string appId) => apps.GetOrAdd(appId, id => new DaprApp(id, NewToken(), NewToken()));

    public DaprApp? Find(string appId) => apps.GetValueOrDefault(appId);

    /// <summary>The settings of a service that runs beside this sidecar.</summary>
    public DaprOptions OptionsFor(string service, double? reorderSeconds = null) => new()
    {
        Endpoint = Address,
        ApiToken = App(AppIds.Of(service)).ApiToken,
        AppToken = App(AppIds.Of(service)).AppToken,
        ReorderSeconds = reorderSeconds ?? new DaprOptions().ReorderSeconds,
    };

    /// <summary>Starts a replica in the tests' own process.</summary>
    public async Task<MeshHost> HostAsync(IMeshModule module, string? service = null, MeshOptions? options = null)
    {
        service ??= module.Name;
        options ??= new MeshOptions { DataDir = "unused" };
        var sidecar = OptionsFor(service, options.Dapr.ReorderSeconds);
        var host = await MeshHost.StartAsync(options with { Dapr = sidecar }, module);
        await App(AppIds.Of(service)).JoinAsync(host.GrpcAddress);
        return host;
    }

    /// <summary>Calls a service as another system in the cluster would.</summary>
    public CallInvoker Invoker(string service) => Channel.Intercept(headers =>
    [
        .. headers, new("dapr-app-id", AppIds.Of(service)), new("dapr-stream", "true"),
        new(TokenHeader, App("client").ApiToken),
    ]);

    public DaprApp CallerOf(ServerCallContext context) =>
        apps.Values.FirstOrDefault(app => app.ApiToken == context.RequestHeaders.GetValue(TokenHeader))
        ?? throw new RpcException(new Status(StatusCode.Unauthenticated, "invalid api token"));

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<DaprDouble> context)
    {
        proxy.Bind(context);
        context.AddUnaryMethod(
            DaprMethods.PublishEvent,
            [],
            (_, request, call) => Broker.TakeAsync(CallerOf(call).Id, request, call.CancellationToken));
    }

    public async ValueTask DisposeAsync()
    {
        Broker.Dispose();
        channel?.Dispose();
        foreach (var app in apps.Values)
        {
            app.Dispose();
        }

        await server.DisposeAsync();
    }

    private static string NewToken() => RandomNumberGenerator.GetHexString(32);
}
