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
    private readonly List<GrpcChannel> replicas = [];
    private int turn;

    public string Id => id;

    public string ApiToken => apiToken;

    public string AppToken => appToken;

    public Metadata Headers => new() { { DaprDouble.TokenHeader, appToken } };

    /// <summary>They outlast the replicas, as a consumer group does.</summary>
    public IReadOnlyList<TopicSubscription> Subscriptions { get; private set; } = [];

    /// <summary>Does what a sidecar does once its app listens: checks its health, and asks for its topics.</summary>
    public async Task JoinAsync(Uri address)
    {
        Assert.True(address.IsLoopback);
        var options = MeshChannel.OptionsFor(address);
        options.MaxReceiveMessageSize = null;
        var replica = GrpcChannel.ForAddress(address, options);
        opened.Add(replica);
        await DaprMethods.HealthCheck.CallAsync(replica, new(), []);
        Subscriptions = (await DaprMethods.ListTopicSubscriptions.CallAsync(replica, new(), Headers)).Subscriptions;
        lock (replicas)
        {
            replicas.Add(replica);
        }
    }

    public void Leave(Uri address)
    {
        lock (replicas)
        {
            replicas.RemoveAll(replica => replica.Target == address.Authority);
        }
    }

    /// <summary>Round robin.</summary>
    public GrpcChannel NextReplica()
    {
        lock (replicas)
        {
            return replicas.Count > 0
                ? replicas[turn++ % replicas.Count]
                : throw new RpcException(new Status(StatusCode.Unavailable, "produced zero addresses"));
        }
    }

    public void Dispose()
    {
        foreach (var replica in opened)
        {
            replica.Dispose();
        }
    }
}
