using EnergyMesh.Hosting;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;
using Grpc.Core;

namespace EnergyMesh.Trees.Service;

internal sealed class CommitmentApi : CommitmentService.CommitmentServiceBase
{
    public override Task CommitUnits(
        CommitUnitsRequest request, IServerStreamWriter<CommitUnitsResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), CommitmentPlanner.Validate, CommitmentPlanner.Plan, context);
}
