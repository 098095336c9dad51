using System.Collections.Concurrent;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using Grpc.Core;
using Grpc.Net.Client;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Services in processes of their own, with one data folder. A name given twice is two replicas.</summary>
internal sealed class MeshCluster : IAsyncDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();
    private readonly ConcurrentDictionary<Uri, GrpcChannel> channels = new();
    private readonly ConcurrentBag<ServiceProcess> replacements = [];
    private readonly DaprDouble? dapr;

    private MeshCluster(IEnumerable<string> services, DaprDouble? dapr)
    {
        this.dapr = dapr;
        Processes = [.. services.Select(service => new ServiceProcess(service, dapr?.App(AppIds.Of(service))))];
    }

    public DaprDouble Dapr => dapr ?? throw new InvalidOperationException("This cluster has no sidecars.");

    public IReadOnlyList<ServiceProcess> Processes { get; }

    public double CpuSeconds => Processes.Sum(process => process.CpuTime.TotalSeconds);

    /// <summary>The first replica of a service.</summary>
    public ServiceProcess this[string service] => Processes.First(process => process.Service == service);

    /// <param name="services">Names such as "Probability".</param>
    /// <param name="configure">Adds arguments or variables to a process before its first start.</param>
    /// <param name="withDapr">If false, each is given the address of the first replica of every other.</param>
    public static async Task<MeshCluster> StartAsync(
        IEnumerable<string> services, Action<ServiceProcess>? configure = null, bool withDapr = true)
    {
        var cluster = new MeshCluster(services, withDapr ? await DaprDouble.StartAsync() : null);
        try
        {
            foreach (var process in cluster.Processes)
            {
                cluster.Connect(process);
                configure?.Invoke(process);
            }

            await Task.WhenAll(cluster.Processes.Select(process => process.StartAsync()));
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Calls a service through the double, or without one its first replica.</summary>
    public CallInvoker Invoker(string service) => dapr?.Invoker(service)
        ?? channels.GetOrAdd(this[service].Address, address => MeshChannel.Open(address)).CreateCallInvoker();

    /// <summary>Starts another replica beside one, as a rolling update does before it stops that one.</summary>
    public Task SurgeAsync(ServiceProcess old)
    {
        var replacement = old.Clone();
        replacements.Add(replacement);
        return replacement.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var owned in Processes.Concat(replacements).Concat<IDisposable>(channels.Values))
        {
            owned.Dispose();
        }

        await (dapr?.DisposeAsync() ?? ValueTask.CompletedTask);
        data.Delete(recursive: true);
    }

    private void Connect(ServiceProcess process)
    {
        var variables = process.Variables;
        variables["ENERGYMESH_DataDir"] = data.FullName;
        if (dapr?.OptionsFor(process.Service) is { } sidecar)
        {
            variables["DAPR_GRPC_PORT"] = $"{dapr.Address.Port}";
            variables["DAPR_API_TOKEN"] = sidecar.ApiToken!;
            variables["APP_API_TOKEN"] = sidecar.AppToken!;
            return;
        }

        foreach (var other in Processes.Where(other => other.Service != process.Service))
        {
            variables.TryAdd($"ENERGYMESH_Services__{other.Service}", $"{other.Address}");
        }
    }
}
