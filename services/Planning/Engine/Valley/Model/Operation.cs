namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>All that a plan decides: flows in m³/s, by turbine, pump or reservoir and then period.</summary>
internal sealed record Operation(double[][] Turbines, double[][] Pumps, double[][] Spills);
