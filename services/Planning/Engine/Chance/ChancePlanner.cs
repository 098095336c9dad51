using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

public sealed class ChancePlanner(IProbabilityCalculator probability)
{
    public Task ValidateAsync(ChanceConstrainedStudy study, CancellationToken cancellation) =>
        throw new NotSupportedException($"{probability}");

    public Task<ChanceConstrainedResult> PlanAsync(
        ChanceConstrainedStudy study, IProgress<Progress> progress, CancellationToken cancellation) =>
        throw new NotSupportedException($"{probability}");
}
