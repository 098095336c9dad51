using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>One study on its way to a solver.</summary>
internal sealed record Job(Study Study, bool ValidateOnly, IProgress<Progress>? Progress, CallOptions Options)
{
    /// <summary>Passes on the progress of a streaming solver, and returns its result, if it sends one.</summary>
    public async Task<TResult?> FollowAsync<TUpdate, TResult>(
        AsyncServerStreamingCall<TUpdate> call, Func<TUpdate, (Progress?, TResult?)> read)
        where TResult : class
    {
        using (call)
        {
            TResult? result = null;
            await foreach (var update in call.ResponseStream.ReadAllAsync())
            {
                (var progress, result) = read(update);
                if (progress is not null)
                {
                    Progress?.Report(progress);
                }
            }

            return result;
        }
    }
}
