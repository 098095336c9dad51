using System.Threading.Channels;
using EnergyMesh.Control.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>The dashboard's calls to the Control service. Each throws <see cref="RpcException"/> if it fails.</summary>
internal sealed class SessionsGateway(ControlService.ControlServiceClient client)
{
    // A page that waits for a silent service would otherwise never say so.
    private static DateTime Deadline => DateTime.UtcNow.AddSeconds(30);

    public async Task<Session> OpenAsync(SessionSetup setup) =>
        (await client.OpenSessionAsync(new() { Setup = setup }, deadline: Deadline)).Session;

    public async Task<Session> GetAsync(string id, CancellationToken cancellation) =>
        (await client.GetSessionAsync(new() { Id = id }, deadline: Deadline, cancellationToken: cancellation)).Session;

    public async Task<ListSessionsResponse> ListAsync(int size, string? token, CancellationToken cancellation) =>
        await client.ListSessionsAsync(
            new() { PageSize = size, PageToken = token ?? "" }, deadline: Deadline, cancellationToken: cancellation);

    public async Task StepAsync(string id, Measurement measurement) =>
        await client.StepAsync(new() { Id = id, Measurement = measurement }, deadline: Deadline);

    /// <summary>
    /// The session after each change, until its day is over. The stream is drained as it comes, so a reader that takes
    /// its time gets the latest state rather than the network's backlog.
    /// </summary>
    public IAsyncEnumerable<Session> WatchAsync(string id, CancellationToken cancellation)
    {
        var latest = Channel.CreateBounded<Session>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        _ = DrainAsync(id, latest.Writer, cancellation);
        return latest.Reader.ReadAllAsync(cancellation);
    }

    private async Task DrainAsync(string id, ChannelWriter<Session> latest, CancellationToken cancellation)
    {
        try
        {
            using var call = client.WatchSession(new() { Id = id }, cancellationToken: cancellation);
            await foreach (var update in call.ResponseStream.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                latest.TryWrite(update.Session);
                if (update.Session.IsOver())
                {
                    latest.Complete();
                    return;
                }
            }

            throw new RpcException(new Status(StatusCode.Unavailable, "The service stopped before the day was over."));
        }
        catch (Exception error)
        {
            latest.TryComplete(error);
        }
    }
}
