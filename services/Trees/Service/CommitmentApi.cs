using EnergyMesh.Hosting;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;
using Grpc.Core;

namespace EnergyMesh.Trees.Service;

internal sealed class CommitmentApi : CommitmentService.CommitmentServiceBase
{
    public override Task CommitUnits(
        CommitUnitsRequest request, IServerStreamWriter<CommitUnitsResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new UnitCommitmentStudy(), context.CancellationToken);
        if (request.ValidateOnly)
        {
            CommitmentPlanner.Validate(study);
            return Task.CompletedTask;
        }

        return stream.SolveAsync(
            progress => Task.FromResult(
                new CommitUnitsResponse { Result = CommitmentPlanner.Plan(study, progress, cancellation) }),
            progress => new() { Progress = progress },
            cancellation);
    }
}
