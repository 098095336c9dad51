using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace EnergyMesh.Cli.Running;

/// <summary>Solves each study as a run on a server, which keeps it.</summary>
internal sealed class ServerSolver(Uri address) : IStudySolver
{
    private const string KeyVariable = "ENERGYMESH_API_KEY";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(1);

    private readonly GrpcChannel channel = MeshChannel.Open(address, Environment.GetEnvironmentVariable(KeyVariable));
    private Task? greeting;

    private RunService.RunServiceClient Client => new(channel);

    public async Task<Solution> SolveAsync(Study study, Action<Progress> report, CancellationToken cancellation)
    {
        await (greeting ??= GreetAsync(cancellation));
        try
        {
            var run = await FollowAsync(await CreateAsync(study, cancellation), report, cancellation);
            return run.State == RunState.Succeeded ? new Solution(run.Result, run.Id) : throw ErrorOf(run);
        }
        catch (RpcException error) when (error.Status.DebugException is not (null or OperationCanceledException))
        {
            throw Lost();
        }
    }

    public ValueTask DisposeAsync()
    {
        channel.Dispose();
        return ValueTask.CompletedTask;
    }

    private static RpcException Unavailable(string message) => new(new Status(StatusCode.Unavailable, message));

    private static bool IsOutage(RpcException error) =>
        error.StatusCode is StatusCode.Unavailable or StatusCode.DeadlineExceeded
        || error.Status.DebugException is not (null or OperationCanceledException);

    private static RpcException ErrorOf(Run run)
    {
        var code = run.State == RunState.Cancelled
            ? StatusCode.Cancelled
            : Enum.GetValues<StatusCode>().FirstOrDefault(code => code.Name() == run.Error?.Code, StatusCode.Unknown);
        return new RpcException(new Status(code, run.Detail));
    }

    private RpcException Lost() =>
        Unavailable($"The connection to {address} was lost. The server keeps the runs that it accepted.");

    // Solving has no time limit, so a wrong address is found first, by a call that has one.
    private async Task GreetAsync(CancellationToken cancellation)
    {
        try
        {
            await Client.ListRunsAsync(new() { PageSize = 1 }, null, DateTime.UtcNow + Patience, cancellation);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.Unauthenticated)
        {
            var advice = $"{address} needs a valid key or token in {KeyVariable}.";
            throw new RpcException(new Status(error.StatusCode, advice));
        }
        catch (RpcException error) when (error.Status.DebugException?.InnerException is AuthenticationException cause)
        {
            throw Unavailable($"No secure connection to {address} can be made. {cause.Message}");
        }
        catch (RpcException error)
            when (error.StatusCode != StatusCode.PermissionDenied && !cancellation.IsCancellationRequested)
        {
            throw Unavailable(error.Status.DebugException is SocketException cause
                ? $"No server answers at {address} ({cause.Message}). Start one with: energymesh serve"
                : $"{address} does not answer as the Runs service. "
                    + "Give the gRPC address that energymesh serve prints, not the dashboard's.");
        }
    }

    // The calls are not cancellable, since that could leave a run behind whose id nobody knows.
    private async Task<string> CreateAsync(Study study, CancellationToken cancellation)
    {
        var request = new CreateRunRequest { Study = study, IdempotencyKey = $"{Guid.NewGuid()}" };
        try
        {
            return (await Client.CreateRunAsync(request, new CallOptions())).Run.Id;
        }
        catch (RpcException error) when (IsOutage(error))
        {
            await AwaitReturnAsync(cancellation);
            return (await Client.CreateRunAsync(request, new CallOptions())).Run.Id;
        }
    }

    // A run outlives its server, so a broken stream is opened again.
    private async Task<Run> FollowAsync(string id, Action<Progress> report, CancellationToken cancellation)
    {
        try
        {
            report(new Progress { Stage = "Waiting for the server" });
            while (true)
            {
                if (await WatchAsync(id, report, cancellation) is { } ended)
                {
                    return ended;
                }

                report(new Progress { Stage = "Waiting for the server to come back" });
                await AwaitReturnAsync(cancellation);
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            var options = new CallOptions(deadline: DateTime.UtcNow + Patience);
            return (await Client.CancelRunAsync(new CancelRunRequest { Id = id }, options)).Run;
        }
    }

    /// <returns>The ended run, or null if the stream broke first.</returns>
    private async Task<Run?> WatchAsync(string id, Action<Progress> report, CancellationToken cancellation)
    {
        try
        {
            using var call = Client.WatchRun(new WatchRunRequest { Id = id }, cancellationToken: cancellation);
            await foreach (var update in call.ResponseStream.ReadAllAsync(cancellation))
            {
                if (update.Run is not null)
                {
                    return update.Run;
                }

                report(update.Progress ?? new Progress());
            }

            return null;
        }
        catch (RpcException error) when (IsOutage(error))
        {
            return null;
        }
    }

    private async Task AwaitReturnAsync(CancellationToken cancellation)
    {
        for (var outage = Stopwatch.StartNew(); outage.Elapsed < LongestOutage;)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
            try
            {
                await Client.ListRunsAsync(new() { PageSize = 1 }, null, DateTime.UtcNow + Patience, cancellation);
                return;
            }
            catch (RpcException error) when (IsOutage(error))
            {
                // It is still away.
            }
        }

        throw Lost();
    }
}
