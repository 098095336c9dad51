using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine;

/// <summary>What control needs from the Forecasting service. Calls may overlap.</summary>
public interface IScenarioSource
{
    Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation);
}
