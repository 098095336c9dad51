using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Engine;

/// <summary>What a backtest needs from the Planning service. Calls may overlap.</summary>
public interface IFirmingPlanner
{
    /// <exception cref="Contracts.InvalidInputException">The study is refused.</exception>
    Task ValidateAsync(FirmingPlanStudy study, CancellationToken cancellation);

    Task<FirmingPlanResult> PlanAsync(FirmingPlanStudy study, CancellationToken cancellation);
}
