using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>The dashboard's calls to the Runs service. Each throws <see cref="RpcException"/> when it fails.</summary>
internal sealed class RunsGateway(RunService.RunServiceClient client)
{
    // A page that waits for a silent service would otherwise never say so.
    private static DateTime Deadline => DateTime.UtcNow.AddSeconds(30);

    public async Task<Run> CreateAsync(Study study) =>
        (await client.CreateRunAsync(new() { Study = study }, deadline: Deadline)).Run;

    public async Task<Run> GetAsync(string id, CancellationToken cancellation = default) =>
        (await client.GetRunAsync(new() { Id = id }, deadline: Deadline, cancellationToken: cancellation)).Run;

    public async Task<ListRunsResponse> ListAsync(int size, string? token, CancellationToken cancellation) =>
        await client.ListRunsAsync(
            new() { PageSize = size, PageToken = token ?? "" }, deadline: Deadline, cancellationToken: cancellation);

    public async Task CancelAsync(string id) => await client.CancelRunAsync(new() { Id = id }, deadline: Deadline);

    /// <summary>Reports a run's progress, and returns the run once it has ended.</summary>
    public async Task<Run> WatchAsync(string id, Action<Progress> report, CancellationToken cancellation)
    {
        using var call = client.WatchRun(new() { Id = id }, cancellationToken: cancellation);
        await foreach (var update in call.ResponseStream.ReadAllAsync(cancellation))
        {
            if (update.Run is { } ended)
            {
                return ended;
            }

            report(update.Progress);
        }

        throw new RpcException(new Status(StatusCode.Unavailable, "The service stopped before the run ended."));
    }
}
