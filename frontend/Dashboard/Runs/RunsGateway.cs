using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>The dashboard's calls to the Runs service. Each throws <see cref="RpcException"/> when it fails.</summary>
internal sealed class RunsGateway(RunService.RunServiceClient client, StatusService.StatusServiceClient status)
{
    // A page that waits for a silent service would otherwise never say so.
    private static DateTime Deadline => DateTime.UtcNow.AddSeconds(30);

    public async Task<Run> CreateAsync(CreateRunRequest request) =>
        (await client.CreateRunAsync(request, deadline: Deadline)).Run;

    public async Task<Run> GetAsync(string id, CancellationToken cancellation = default) =>
        (await client.GetRunAsync(new() { Id = id }, deadline: Deadline, cancellationToken: cancellation)).Run;

    public async Task<ListRunsResponse> ListAsync(int size, string? token, CancellationToken cancellation) =>
        await client.ListRunsAsync(
            new() { PageSize = size, PageToken = token ?? "" }, deadline: Deadline, cancellationToken: cancellation);

    public async Task CancelAsync(string id) => await client.CancelRunAsync(new() { Id = id }, deadline: Deadline);

    /// <returns>The name as it was stored.</returns>
    public async Task<string> RenameAsync(string id, string name) =>
        (await client.RenameRunAsync(new() { Id = id, Name = name }, deadline: Deadline)).Run.Name;

    public async Task DeleteAsync(string id) => await client.DeleteRunAsync(new() { Id = id }, deadline: Deadline);

    public async Task<IReadOnlyList<ServiceStatus>> ListServicesAsync(CancellationToken cancellation) =>
        (await status.ListServicesAsync(new(), deadline: Deadline, cancellationToken: cancellation)).Services;

    /// <summary>
    /// Reports a run's progress until it has ended or falls silent, and returns it as it then stands. The stream does
    /// not say that a run went back to the queue, or why it waits there.
    /// </summary>
    public async Task<Run> WatchAsync(Run run, Action<Progress> report, CancellationToken cancellation)
    {
        // Looking again fetches the whole study, so each megabyte of it adds a second.
        var patience = TimeSpan.FromSeconds(3 + (run.CalculateSize() / 1e6));
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var call = client.WatchRun(new() { Id = run.Id }, cancellationToken: silence.Token);
        try
        {
            silence.CancelAfter(patience);
            await foreach (var update in call.ResponseStream.ReadAllAsync(silence.Token))
            {
                if (update.Run is { } ended)
                {
                    return ended;
                }

                report(update.Progress);
                silence.CancelAfter(patience);
            }
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException
            && silence.IsCancellationRequested)
        {
            return await GetAsync(run.Id, cancellation);
        }

        throw new RpcException(new Status(StatusCode.Unavailable, "The service stopped before the run ended."));
    }
}
