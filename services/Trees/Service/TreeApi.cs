using EnergyMesh.Hosting;
using EnergyMesh.Trees.Engine.Building;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;
using Grpc.Core;

namespace EnergyMesh.Trees.Service;

internal sealed class TreeApi : TreeService.TreeServiceBase
{
    public override Task BuildTree(
        BuildTreeRequest request, IServerStreamWriter<BuildTreeResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), TreeBuilder.Validate, TreeBuilder.Build, context);

    public override Task PlanPumpedStorage(
        PlanPumpedStorageRequest request,
        IServerStreamWriter<PlanPumpedStorageResponse> stream,
        ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), PumpedStoragePlanner.Validate, PumpedStoragePlanner.Plan, context);
}
