using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

public sealed class PortfolioPlanner(IProbabilityCalculator probability)
{
    public Task ValidateAsync(PortfolioStudy study, CancellationToken cancellation) =>
        throw new NotSupportedException($"{probability}");

    public Task<PortfolioResult> PlanAsync(
        PortfolioStudy study, IProgress<Progress> progress, CancellationToken cancellation) =>
        throw new NotSupportedException($"{probability}");
}
