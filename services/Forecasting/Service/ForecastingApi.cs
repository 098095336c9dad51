using EnergyMesh.Forecasting.Engine.Scenarios;
using EnergyMesh.Forecasting.V1;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

internal sealed class ForecastingApi : ForecastingService.ForecastingServiceBase
{
    public override Task<GenerateScenariosResponse> GenerateScenarios(
        GenerateScenariosRequest request, ServerCallContext context)
    {
        var result = ScenarioGenerator.Generate(request.Study ?? new ScenarioStudy(), context.CancellationToken);
        return Task.FromResult(new GenerateScenariosResponse { Result = result });
    }
}
