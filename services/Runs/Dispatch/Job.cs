using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>One study on its way to a solver.</summary>
internal sealed record Job(Study Study, bool ValidateOnly, IProgress<Progress>? Progress, CallOptions Options)
{
    /// <summary>Passes on the progress of a streaming solver, and returns its result, if it sends one.</summary>
    public async Task<StudyResult> FollowAsync<TUpdate>(AsyncServerStreamingCall<TUpdate> call)
        where TUpdate : IMessage
    {
        using (call)
        {
            IMessage? result = null;
            await foreach (var update in call.ResponseStream.ReadAllAsync())
            {
                var content = Oneofs.Unwrap(update);
                if (content is Progress progress)
                {
                    Progress?.Report(progress);
                }
                else
                {
                    result = content;
                }
            }

            return Oneofs.Wrap<StudyResult>(result);
        }
    }
}
