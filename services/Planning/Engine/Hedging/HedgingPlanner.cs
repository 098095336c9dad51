using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

public sealed class HedgingPlanner(ChancePlanner chance)
{
    public Task ValidateAsync(SupplyHedgingStudy study, CancellationToken cancellation) =>
        throw new NotSupportedException($"{chance}");

    public Task<SupplyHedgingResult> PlanAsync(
        SupplyHedgingStudy study, IProgress<Progress> progress, CancellationToken cancellation) =>
        throw new NotSupportedException($"{chance}");
}
