using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Control.Service;

internal sealed class RemoteFirmingPlanner(PlanningService.PlanningServiceClient client) : IFirmingPlanner
{
    public Task ValidateAsync(FirmingPlanStudy study, CancellationToken cancellation) =>
        CallAsync(new PlanFirmingRequest { Study = study, ValidateOnly = true }, cancellation);

    public async Task<FirmingPlanResult> PlanAsync(FirmingPlanStudy study, CancellationToken cancellation) =>
        await CallAsync(new PlanFirmingRequest { Study = study }, cancellation)
        ?? throw new SolverException("The Planning service ended its answer without a plan.");

    private async Task<FirmingPlanResult?> CallAsync(PlanFirmingRequest request, CancellationToken cancellation)
    {
        try
        {
            using var call = client.PlanFirming(request, cancellationToken: cancellation);
            return (await call.ResponseStream.ReadAllAsync(cancellation).LastOrDefaultAsync(cancellation))?.Result;
        }
        catch (RpcException error) when (error.AsRefusal() is { } refusal)
        {
            throw refusal;
        }
    }
}
