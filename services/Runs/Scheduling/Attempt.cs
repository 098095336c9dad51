using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.Storage;
using Google.Rpc;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Tries to solve a run once, and tells a failure from a crash and from a reason to wait.</summary>
internal sealed partial class Attempt(RunStore store, Dispatcher dispatcher, ILogger<Attempt> logger)
{
    /// <summary>Never throws. A cancelled attempt is postponed.</summary>
    public async Task<Outcome> MakeAsync(string id, IProgress<Progress> progress, CancellationToken cancellation)
    {
        try
        {
            return await store.FindAsync(id, cancellation) is { } run
                ? Outcome.Succeeded(await dispatcher.SolveAsync(run.Study, progress, cancellation))
                : Outcome.Cancelled;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return Outcome.Postponed("The Runs service was stopped before the study was solved.");
        }
        catch (RpcException error) when (IsCrash(error))
        {
            return Outcome.Crashed($"A service died while it worked on this study. {error.Status.Detail}");
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.Unavailable or StatusCode.ResourceExhausted)
        {
            return Outcome.Postponed(error.Status.Detail);
        }
        catch (RpcException error)
        {
            return Outcome.Failed(error.StatusCode, error.Status.Detail);
        }
        catch (InvalidInputException refusal)
        {
            return Outcome.Failed(StatusCode.InvalidArgument, refusal.Message);
        }
        catch (SolverException error)
        {
            return Outcome.Failed(StatusCode.Internal, error.Message);
        }
        catch (Exception error)
        {
            LogFault(error, id);
            return Outcome.Failed(StatusCode.Internal, "The service failed. Its log has the cause.");
        }
    }

    // There is a RetryInfo if a service is stopping, has lost its database, or never received the call. There is none
    // if it had sent a message and then fell silent, however far down that happened.
    private static bool IsCrash(RpcException error) =>
        error.StatusCode == StatusCode.Unavailable && error.GetRpcStatus()?.GetDetail<RetryInfo>() is null;

    [LoggerMessage(LogLevel.Error, "Run {Id} failed.")]
    private partial void LogFault(Exception error, string id);
}
