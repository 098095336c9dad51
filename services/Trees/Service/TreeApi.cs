using EnergyMesh.Hosting;
using EnergyMesh.Trees.Engine.Building;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;
using Grpc.Core;

namespace EnergyMesh.Trees.Service;

internal sealed class TreeApi : TreeService.TreeServiceBase
{
    public override Task BuildTree(
        BuildTreeRequest request, IServerStreamWriter<BuildTreeResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new ScenarioTreeStudy(), context.CancellationToken);
        if (request.ValidateOnly)
        {
            TreeBuilder.Validate(study);
            return Task.CompletedTask;
        }

        return stream.SolveAsync(
            progress => Task.FromResult(
                new BuildTreeResponse { Result = TreeBuilder.Build(study, progress, cancellation) }),
            progress => new() { Progress = progress },
            cancellation);
    }

    public override Task PlanPumpedStorage(
        PlanPumpedStorageRequest request,
        IServerStreamWriter<PlanPumpedStorageResponse> stream,
        ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new PumpedStorageStudy(), context.CancellationToken);
        if (request.ValidateOnly)
        {
            PumpedStoragePlanner.Validate(study);
            return Task.CompletedTask;
        }

        return stream.SolveAsync(
            progress => Task.FromResult(
                new PlanPumpedStorageResponse { Result = PumpedStoragePlanner.Plan(study, progress, cancellation) }),
            progress => new() { Progress = progress },
            cancellation);
    }
}
