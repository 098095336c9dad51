using EnergyMesh.Common.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Runs.Tests;

/// <summary>A Probability service that answers at once, and always with zero.</summary>
internal sealed class FakeProbability : ProbabilityService.ProbabilityServiceBase, IMeshModule
{
    public string Name => "Probability";

    public void Register(WebApplicationBuilder builder)
    {
    }

    public void Map(WebApplication app) => app.MapGrpcService<FakeProbability>();

    public override Task<ComputeRectangleResponse> ComputeRectangle(
        ComputeRectangleRequest request, ServerCallContext context)
    {
        var result = new RectangleProbabilityResult
        {
            LogProbability = double.NegativeInfinity,
            Report = new Report { Termination = Termination.Converged },
        };
        return Task.FromResult(new ComputeRectangleResponse { Result = request.ValidateOnly ? null : result });
    }
}
