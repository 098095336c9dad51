namespace EnergyMesh.Probability.Engine;

/// <summary>The limits in standard deviations from the mean, so that no method depends on the caller's units.</summary>
internal static class StandardRectangle
{
    /// <summary>A limit farther out counts as infinite, so that its square is finite in any precision.</summary>
    public const double FarthestLimit = 1e6;

    /// <summary>An interval that is narrower counts as empty, so that the reciprocal of a width is finite.</summary>
    private const double LeastWidth = 1e-290;

    public static Interval[] Of(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> deviations,
        ReadOnlySpan<double> meanRounding = default)
    {
        var rectangle = new Interval[mean.Length];
        for (var i = 0; i < rectangle.Length; i++)
        {
            if (deviations[i] == 0)
            {
                // Shares that add up to 1 must keep a limit of 1, whichever way their sum is rounded.
                var slack = meanRounding.IsEmpty ? 0 : meanRounding[i];
                var holds = (lower.IsEmpty || lower[i] <= mean[i] + slack)
                    && (upper.IsEmpty || mean[i] - slack <= upper[i]);
                rectangle[i] = holds ? Interval.Everything : Interval.Nothing;
                continue;
            }

            var from = lower.IsEmpty ? double.NegativeInfinity : Saturate((lower[i] - mean[i]) / deviations[i]);
            var to = upper.IsEmpty ? double.PositiveInfinity : Saturate((upper[i] - mean[i]) / deviations[i]);
            var width = double.IsFinite(from) && double.IsFinite(to) ? (upper[i] - lower[i]) / deviations[i]
                : from < to ? double.PositiveInfinity
                : 0;
            rectangle[i] = new Interval(from, to, width);
        }

        return rectangle;
    }

    public static bool IsEmpty(Interval[] rectangle) => Array.Exists(rectangle, side => side.Width < LeastWidth);

    private static double Saturate(double limit) =>
        Math.Abs(limit) > FarthestLimit ? limit * double.PositiveInfinity : limit;
}
