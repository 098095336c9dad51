using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class RemoteScenarioSource(ForecastingService.ForecastingServiceClient client) : IScenarioSource
{
    public async Task<ScenarioResult> DrawAsync(ScenarioStudy study, CancellationToken cancellation)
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
