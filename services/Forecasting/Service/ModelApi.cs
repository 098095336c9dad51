using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Service.Storage;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

[Unqueued]
internal sealed class ModelApi(ModelStore store) : ModelService.ModelServiceBase
{
    public override Task<ListModelsResponse> ListModels(ListModelsRequest request, ServerCallContext context) =>
        store.ListAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);

    public override async Task<GetModelResponse> GetModel(GetModelRequest request, ServerCallContext context)
    {
        var trained = await store.FindAsync(request.Id, context.CancellationToken) ?? throw NotFound(request.Id);
        return new() { Model = trained.Model };
    }

    public override async Task<DeleteModelResponse> DeleteModel(
        DeleteModelRequest request, ServerCallContext context) =>
        await store.DeleteAsync(request.Id, context.CancellationToken) ? new() : throw NotFound(request.Id);

    private static RpcException NotFound(string id) =>
        new(new Status(StatusCode.NotFound, $"No model has the id \"{Violations.Excerpt(id)}\"."));
}
