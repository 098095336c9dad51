using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class RemoteProbabilityCalculator(ProbabilityService.ProbabilityServiceClient client)
    : IProbabilityCalculator
{
    public async Task<RectangleProbabilityResult> ComputeAsync(
        RectangleProbabilityStudy study, CancellationToken cancellation)
    {
        try
        {
            var response = await client.ComputeRectangleAsync(new() { Study = study }, cancellationToken: cancellation);
            return response.Result;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument)
        {
            // The refusal names fields of a request that the planner's caller never wrote.
            throw new SolverException($"The Probability service refused the distribution: {error.Status.Detail}");
        }
    }
}
