using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Planning.Engine;

/// <summary>What the planners need from the Forecasting service.</summary>
public interface IScenarioSource
{
    Task<ScenarioResult> DrawAsync(ScenarioStudy study, CancellationToken cancellation);
}
