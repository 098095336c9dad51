using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine;

/// <summary>What the planners need from the Probability service. Calls may overlap.</summary>
public interface IProbabilityCalculator
{
    Task<RectangleProbabilityResult> ComputeAsync(RectangleProbabilityStudy study, CancellationToken cancellation);
}
