namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// Step functions as a continuous distribution function F meets them. At each distinct speed it has the lowest of them
/// just before its step and the highest just after, so (23) over all of them is max(F - Lowest, Highest - F).
/// </summary>
internal sealed record Outline(double[] Lowest, double[] Highest)
{
    public static Outline Of(IEnumerable<double[]> distributions) => distributions
        .Select(shares => new Outline([0, .. shares[..^1]], shares))
        .Aggregate((one, other) => new Outline(
            [.. one.Lowest.Zip(other.Lowest, Math.Min)], [.. one.Highest.Zip(other.Highest, Math.Max)]));

    /// <summary>The Kolmogorov distance from F, given at the distinct speeds, to the farthest function.</summary>
    public double DistanceFrom(IEnumerable<double> shares) =>
        shares.Select((share, i) => Math.Max(share - Lowest[i], Highest[i] - share)).Max();
}
