using EnergyMesh.Forecasting.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Models;

/// <summary>The dashboard's calls for stored models. Each throws <see cref="RpcException"/> if it fails.</summary>
internal sealed class ModelsGateway(ModelService.ModelServiceClient client)
{
    // A page that waits for a silent service would otherwise never say so.
    private static DateTime Deadline => DateTime.UtcNow.AddSeconds(30);

    public async Task<ListModelsResponse> ListAsync(int size, string? token, CancellationToken cancellation) =>
        await client.ListModelsAsync(
            new() { PageSize = size, PageToken = token ?? "" }, deadline: Deadline, cancellationToken: cancellation);

    public async Task DeleteAsync(string id)
    {
        try
        {
            await client.DeleteModelAsync(new() { Id = id }, deadline: Deadline);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.NotFound)
        {
            // Another tab was quicker.
        }
    }
}
