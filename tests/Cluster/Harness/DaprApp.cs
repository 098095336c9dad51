using System.Collections.Concurrent;
using Dapr.AppCallback.Autogen.Grpc.v1;
using EnergyMesh.Contracts;
using Grpc.Core;
using Grpc.Net.Client;

namespace EnergyMesh.Cluster.Tests;

/// <summary>What the sidecars know of one app id: its tokens, its replicas and its subscriptions.</summary>
internal sealed class DaprApp(string id, string apiToken, string appToken) : IDisposable
{
    private readonly ConcurrentBag<GrpcChannel> opened = [];
    private readonly ConcurrentDictionary<Uri, GrpcChannel> connections = new();
    private readonly List<Uri> endpoints = [];
    private int turn;

    public string Id => id;

    public string ApiToken => apiToken;

    public string AppToken => appToken;

    public Metadata Headers => new() { { DaprDouble.TokenHeader, appToken } };

    /// <summary>They outlast the replicas, as a consumer group does.</summary>
    public IReadOnlyList<TopicSubscription> Subscriptions { get; private set; } = [];

    /// <summary>The replicas that a look-up in DNS would give now.</summary>
    public Uri[] Endpoints
    {
        get
        {
            lock (endpoints)
            {
                return [.. endpoints];
            }
        }
    }

    /// <summary>Does what a sidecar does once its app listens: checks its health, and asks for its topics.</summary>
    public async Task JoinAsync(Uri address)
    {
        Assert.True(address.IsLoopback);
        var replica = Connect(address);
        await DaprMethods.HealthCheck.CallAsync(replica, new(), []);
        Subscriptions = (await DaprMethods.ListTopicSubscriptions.CallAsync(replica, new(), Headers)).Subscriptions;
        connections[address] = replica;
        lock (endpoints)
        {
            endpoints.Add(address);
        }
    }

    /// <summary>Takes a replica out of DNS and off its topics. Sidecars that have cached it still call it.</summary>
    public void Leave(Uri address)
    {
        lock (endpoints)
        {
            endpoints.Remove(address);
        }
    }

    public GrpcChannel ConnectionTo(Uri address) => connections[address];

    /// <summary>The replica that takes the next event. The replicas of an app compete for its events.</summary>
    public GrpcChannel NextConsumer() => Endpoints is [_, ..] consumers
        ? connections[consumers[(Interlocked.Increment(ref turn) - 1) % consumers.Length]]
        : throw new RpcException(new Status(StatusCode.Unavailable, "no replica has subscribed"));

    public void Dispose()
    {
        foreach (var replica in opened)
        {
            replica.Dispose();
        }
    }

    /// <summary>
    /// A sidecar has one HTTP/2 connection to its app, for calls and events alike. Past the app's limit on streams,
    /// a call waits for another to end.
    /// </summary>
    private GrpcChannel Connect(Uri address)
    {
        var options = MeshChannel.OptionsFor(address);
        options.MaxReceiveMessageSize = null;
        var sockets = (SocketsHttpHandler)options.HttpHandler!;
        sockets.EnableMultipleHttp2Connections = false;
        var channel = GrpcChannel.ForAddress(address, options);
        opened.Add(channel);
        return channel;
    }
}
