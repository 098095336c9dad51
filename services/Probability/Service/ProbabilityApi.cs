using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Probability.Service;

/// <remarks>The work stays on the call's own thread: an optimiser's call is over in under a millisecond.</remarks>
internal sealed class ProbabilityApi : ProbabilityService.ProbabilityServiceBase
{
    public override Task<ComputeRectangleResponse> ComputeRectangle(
        ComputeRectangleRequest request, ServerCallContext context) =>
        Task.FromResult(RectangleCalls.Compute(request, context.CancellationToken));

    public override Task<ComputeBatchResponse> ComputeBatch(ComputeBatchRequest request, ServerCallContext context) =>
        Task.FromResult(RectangleCalls.ComputeBatch(request, context.CancellationToken));

    public override Task<ComputeShardResponse> ComputeShard(ComputeShardRequest request, ServerCallContext context) =>
        Task.FromResult(ShardCalls.Compute(request, context.CancellationToken));

    public override Task<MergeShardsResponse> MergeShards(MergeShardsRequest request, ServerCallContext context) =>
        Task.FromResult(ShardCalls.Merge(request, context.CancellationToken));

    public override Task<ComputeRandomMatrixResponse> ComputeRandomMatrix(
        ComputeRandomMatrixRequest request, ServerCallContext context) =>
        Task.FromResult(RandomMatrixCall.Compute(request, context.CancellationToken));

    public override Task<ComputeBandResponse> ComputeBand(ComputeBandRequest request, ServerCallContext context) =>
        Task.FromResult(BandCall.Compute(request, context.CancellationToken));

    public override Task<DrawSampleResponse> DrawSample(DrawSampleRequest request, ServerCallContext context) =>
        Task.FromResult(SampleCall.Draw(request, context.CancellationToken));
}
