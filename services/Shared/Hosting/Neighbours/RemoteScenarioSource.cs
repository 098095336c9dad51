using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Hosting;

public sealed class RemoteScenarioSource(ForecastingService.ForecastingServiceClient client) : IScenarioSource
{
    public async Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation) =>
        (await client.GenerateScenariosAsync(new() { Study = study }, cancellationToken: cancellation)).Result;
}
