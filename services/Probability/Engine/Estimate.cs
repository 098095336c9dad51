namespace EnergyMesh.Probability.Engine;

/// <summary>What a method finds for a <see cref="StandardRectangle"/>. Nothing in it underflows.</summary>
internal sealed record Estimate(double LogProbability, double RelativeError, LimitGradient? LogGradient)
{
    public bool Converged { get; init; } = true;

    public int SampleCount { get; init; }

    public int[] Order { get; init; } = [];

    /// <summary>Empty, or what <see cref="FixedSample.Tilt"/> takes.</summary>
    public double[] Tilt { get; init; } = [];

    public IReadOnlyList<Round> Rounds { get; init; } = [];

    /// <summary>What Genz's method found on each of its shifts.</summary>
    public IReadOnlyList<ShiftTally> Tallies { get; init; } = [];

    /// <summary>A probability of 0 or 1 that the limits alone decide.</summary>
    public static Estimate Exact(double probability, int dimension, RectangleOptions options) =>
        new(Math.Log(probability), 0, options.Gradient ? new LimitGradient(dimension) : null);
}
