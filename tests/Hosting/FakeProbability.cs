using EnergyMesh.Probability.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Hosting.Tests;

/// <summary>Answers with the sum of the upper limits, or throws the given exception.</summary>
internal sealed class FakeProbability(Exception? fault = null) : ProbabilityService.ProbabilityServiceBase, IMeshModule
{
    public string Name => "Probability";

    public void Register(WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(this);
        builder.Logging.ClearProviders();
    }

    public void Map(WebApplication app) => app.MapGrpcService<FakeProbability>();

    public override Task<ComputeRectangleResponse> ComputeRectangle(
        ComputeRectangleRequest request, ServerCallContext context) => fault is null
        ? Task.FromResult(new ComputeRectangleResponse { Result = new() { Probability = request.Study.Upper.Sum() } })
        : throw fault;
}
