using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Google.Rpc;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Tries to solve a run once, and tells a failure from a crash and from a reason to wait.</summary>
internal sealed partial class Attempt(RunStore store, Dispatcher dispatcher, Roll roll, ILogger<Attempt> logger)
{
    /// <summary>Never throws. A cancelled attempt is postponed.</summary>
    public async Task<Outcome> MakeAsync(string id, IProgress<Progress> progress, CancellationToken cancellation)
    {
        try
        {
            return await store.FindAsync(id, cancellation) is { } run
                ? await SolveAsync(run.Study, progress, cancellation)
                : Outcome.Cancelled;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return Outcome.Postponed("The Runs service was stopped before the study was solved.");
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

    // A service that stops cleanly, or has lost its database, says when to retry. One that dies says nothing.
    private static bool IsSilence(RpcException error) =>
        error.StatusCode == StatusCode.Unavailable && error.GetRpcStatus()?.GetDetail<RetryInfo>() is null;

    private async Task<Outcome> SolveAsync(Study study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        // Through a sidecar, a service that dies during a call looks like one that was down before it.
        var service = StudyKinds.All[study.KindCase].Service;
        var absent = await roll.CallAsync(service, cancellation);
        if (absent.Contains(service))
        {
            return Outcome.Postponed($"The {service} service cannot be reached.");
        }

        try
        {
            return Outcome.Succeeded(await dispatcher.SolveAsync(study, progress, cancellation));
        }
        catch (RpcException error) when (IsSilence(error) && !cancellation.IsCancellationRequested)
        {
            // A service further down that was absent explains the silence, unless the solver's own has gone too.
            if (absent.Count > 0 && !(await roll.CallAsync(service, cancellation)).Contains(service))
            {
                throw;
            }

            return Outcome.Crashed($"A service died while it worked on this study. {error.Status.Detail}");
        }
    }

    [LoggerMessage(LogLevel.Error, "Run {Id} failed.")]
    private partial void LogFault(Exception error, string id);
}
