using EnergyMesh.Planning.Engine.HydroWind;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>With this much capacity, a share of demand is covered but for a risk.</summary>
internal sealed record Promise(double TotalMw, double Risk, double DemandShare)
{
    /// <summary>The weights of (R, D) in the margin, for shares of the total. The margin is per MW built.</summary>
    public double[] Weights(double[] shares) => [.. shares, -DemandShare / TotalMw];
}

/// <summary>Capacities that keep a promise.</summary>
/// <param name="Promise">The promise.</param>
/// <param name="CapacityMw">For each asset.</param>
/// <param name="Variance">Of the yearly mean production.</param>
/// <param name="Risk">The chance of a shortfall.</param>
internal sealed record Mix(Promise Promise, double[] CapacityMw, double Variance, Estimate Risk)
{
    /// <summary>The variance when demand is ignored.</summary>
    public required double LeastVariance { get; init; }

    /// <summary>No mix that keeps the promise has a lower variance.</summary>
    public required double LowerBound { get; init; }

    public bool IsBinding { get; init; }

    public bool HasConverged { get; init; } = true;

    /// <summary>The weights of (R, D) in the margin, in MW.</summary>
    public double[] Weights => [.. CapacityMw, -Promise.DemandShare];
}
