using EnergyMesh.Control.Engine;
using EnergyMesh.Forecasting.V1;
using Grpc.Core;

namespace EnergyMesh.Control.Service;

internal sealed class RemoteScenarioSource(ForecastingService.ForecastingServiceClient client) : IScenarioSource
{
    public async Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation)
    {
        try
        {
            var request = new GenerateScenariosRequest { Study = study };
            return (await client.GenerateScenariosAsync(request, cancellationToken: cancellation)).Result;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable)
        {
            throw new RpcException(new Status(StatusCode.Unavailable, "The Forecasting service cannot be reached."));
        }
    }
}
