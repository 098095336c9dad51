using System.Diagnostics;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

/// <summary>
/// Finds a replica as a sidecar does on Kubernetes (<c>getRemoteApp</c> in Dapr's <c>direct_messaging.go</c>). It
/// caches all addresses of an app, and picks one at random for each call. A failed call leaves the cache as it is.
/// </summary>
internal sealed class DaprResolver
{
    private readonly Dictionary<(DaprApp Caller, DaprApp Target), Entry> cache = [];
    private readonly Random random = new(1);
    private int staleCount;

    /// <summary>How long a caller's sidecar keeps the addresses that it has looked up. The default is Dapr's.</summary>
    public TimeSpan CacheTime { get; set; } = TimeSpan.FromSeconds(20);

    /// <summary>The calls that were sent to a replica which had left.</summary>
    public int StaleCount => staleCount;

    public Uri Pick(DaprApp caller, DaprApp target)
    {
        lock (cache)
        {
            var current = target.Endpoints;
            if (!cache.TryGetValue((caller, target), out var entry)
                || Stopwatch.GetElapsedTime(entry.Timestamp) >= CacheTime)
            {
                cache[(caller, target)] = entry = current.Length > 0
                    ? new Entry(current, Stopwatch.GetTimestamp())
                    : throw new RpcException(new Status(StatusCode.Unknown, $"lookup {target.Id}-dapr: no such host"));
            }

            var address = entry.Addresses[random.Next(entry.Addresses.Length)];
            staleCount += current.Contains(address) ? 0 : 1;
            return address;
        }
    }

    /// <summary>Ends all caches now, for a test that sets the moment itself.</summary>
    public void Expire()
    {
        lock (cache)
        {
            cache.Clear();
        }
    }

    private sealed record Entry(Uri[] Addresses, long Timestamp);
}
