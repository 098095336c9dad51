using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

public sealed class ValleyPlanner(ChancePlanner chance)
{
    public Task ValidateAsync(HydroValleyStudy study, CancellationToken cancellation) =>
        throw new NotSupportedException($"{chance}");

    public Task<HydroValleyResult> PlanAsync(
        HydroValleyStudy study, IProgress<Progress> progress, CancellationToken cancellation) =>
        throw new NotSupportedException($"{chance}");
}
