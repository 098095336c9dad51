using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Hosting.Tests;

/// <summary>Reports one step, then gives its neighbour's answer to the prices as the profit.</summary>
internal sealed class FakePlanning : IMeshModule
{
    public string Name => "Planning";

    public void Register(WebApplicationBuilder builder) =>
        builder.Services.AddMeshClient<ProbabilityService.ProbabilityServiceClient>("Probability");

    public void Map(WebApplication app) => app.MapGrpcService<Api>();

    internal sealed class Api(ProbabilityService.ProbabilityServiceClient neighbour)
        : PlanningService.PlanningServiceBase
    {
        public override Task PlanHydroWind(
            PlanHydroWindRequest request,
            IServerStreamWriter<PlanHydroWindResponse> responseStream,
            ServerCallContext context) => responseStream.SolveAsync(
                async progress =>
                {
                    progress.Report(new Progress { Iteration = 1 });
                    var answer = await neighbour.ComputeRectangleAsync(
                        new() { Study = new() { Upper = { request.Study.PricePerMwh } } });
                    return new PlanHydroWindResponse { Result = new() { Profit = answer.Result.Probability } };
                },
                progress => new PlanHydroWindResponse { Progress = progress },
                context.CancellationToken);
    }
}
