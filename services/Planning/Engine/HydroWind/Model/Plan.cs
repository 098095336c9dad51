namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>What the hydro plant does in each period, and what its sale earns.</summary>
internal sealed record Plan(
    double[] SaleMw, double[] SupportMw, double[] SpillM3PerHour, double[] VolumeM3, double Profit);
