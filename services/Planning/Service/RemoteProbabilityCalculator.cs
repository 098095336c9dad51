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
            var request = new ComputeRectangleRequest { Study = study };
            return (await client.ComputeRectangleAsync(request, cancellationToken: cancellation)).Result;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument)
        {
            // The refusal names fields of a request that the planner's caller never wrote.
            throw new SolverException($"The Probability service refused the wind model: {error.Status.Detail}");
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable)
        {
            throw new RpcException(new Status(StatusCode.Unavailable, "The Probability service cannot be reached."));
        }
    }
}
