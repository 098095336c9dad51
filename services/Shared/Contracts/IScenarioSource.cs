using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Contracts;

/// <summary>What planning and control need from the Forecasting service. Calls may overlap.</summary>
public interface IScenarioSource
{
    Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation);
}
