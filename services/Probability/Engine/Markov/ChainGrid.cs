namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>Where, and how finely, the recursion integrates each period.</summary>
/// <remarks>
/// With Q the inverse of the correlation matrix and m the most likely path, the density of X = m + Z is
/// exp(-mᵀQm/2) exp(-(Qm)ᵀZ) times that of the same chain at Z. However rare the rectangle, Z and its steps then
/// stay within a few standard deviations of 0: a short window and a banded kernel keep their relative accuracy.
/// </remarks>
internal sealed class ChainGrid
{
    /// <summary>Bounds the memory.</summary>
    private const int NodeLimit = 1 << 15;

    /// <summary>Bounds the time: the kernel entries in one pass.</summary>
    private const double WorkLimit = 2e10;

    /// <summary>Closer to a correlation of 1 than this, rounding hides the most likely path.</summary>
    private const double LeastInnovation = 1e-4;

    public ChainGrid(double[] correlations, Interval[] rectangle, Resolution resolution)
    {
        Resolution = resolution;
        Dimension = rectangle.Length;
        if (StandardRectangle.IsEmpty(rectangle))
        {
            return;
        }

        var (signs, limits) = MakeCorrelationsPositive(correlations, rectangle);
        var path = MostLikelyPath.Between(limits, correlations);
        Periods = new Period[Dimension];
        var step = Step.Into(0, correlations, path);
        for (var t = 0; t < Dimension; t++)
        {
            var next = Step.Into(t + 1, correlations, path);
            Periods[t] = Lay(signs[t], limits[t].Minus(path[t]), step, next);
            LogPathDensity -= step.Shock * step.Shock / 2;
            MaxNodeCount = Math.Max(MaxNodeCount, Periods[t].NodeCount);
            step = next;
        }
    }

    public Resolution Resolution { get; }

    public int Dimension { get; }

    /// <summary>Empty if the rectangle is.</summary>
    public Period[] Periods { get; } = [];

    /// <summary>-mᵀQm/2.</summary>
    public double LogPathDensity { get; }

    public int MaxNodeCount { get; }

    public bool IsPractical =>
        MaxNodeCount <= NodeLimit
        && KernelEntryCount() <= WorkLimit
        && Array.TrueForAll(Periods, period => period.Innovation >= LeastInnovation);

    /// <summary>Negating a component negates its two correlations, so one sweep leaves none negative.</summary>
    private static (double[] Signs, Interval[] Limits) MakeCorrelationsPositive(
        double[] correlations,
        Interval[] rectangle)
    {
        var signs = new double[rectangle.Length];
        var limits = new Interval[rectangle.Length];
        for (var t = 0; t < rectangle.Length; t++)
        {
            signs[t] = t == 0 ? 1 : correlations[t - 1] < 0 ? -signs[t - 1] : signs[t - 1];
            limits[t] = rectangle[t].Times(signs[t]);
        }

        return (signs, limits);
    }

    private Period Lay(double sign, Interval limits, Step step, Step next)
    {
        // These are (Qm)[t] and Q[t, t].
        var pull = next.Correlation / next.Innovation;
        var slope = (step.Shock / step.Innovation) - (pull * next.Shock);
        var precision = (1 / (step.Innovation * step.Innovation)) + (pull * pull);

        var from = Math.Max(limits.Lower, -Resolution.ReachAgainst(-slope));
        var to = Math.Min(limits.Upper, Resolution.ReachAgainst(slope));
        var (touchesLower, touchesUpper) = (from == limits.Lower, to == limits.Upper);
        var length = touchesLower && touchesUpper ? limits.Width : to - from;

        // The cap keeps the count of an impractical grid from overflowing.
        var nodes = Math.Min(Resolution.NodesFor(length, precision, slope), NodeLimit);
        var panelCount = 1 + (int)(nodes / (QuadratureRule.MaxSize - QuadratureRule.EndNodes));
        var sizeSteps = (int)Math.Ceiling(((nodes / panelCount) + QuadratureRule.EndNodes) / QuadratureRule.SizeStep);
        return new Period
        {
            Sign = sign,
            Correlation = step.Correlation,
            Innovation = step.Innovation,
            Slope = slope,
            Window = new Interval(from, to, length),
            TouchesLower = touchesLower,
            TouchesUpper = touchesUpper,
            PanelCount = panelCount,
            PanelSize = sizeSteps * QuadratureRule.SizeStep,
        };
    }

    private double KernelEntryCount()
    {
        var count = 0.0;
        for (var t = 1; t < Periods.Length; t++)
        {
            var (source, target) = (Periods[t - 1], Periods[t]);
            var band = 2 * Resolution.Reach * target.Innovation / (target.Correlation * source.Window.Width);
            count += Math.Min(band, 1) * source.NodeCount * target.NodeCount;
        }

        return count;
    }

    /// <summary>A step of the chain, and the standard normal shock that keeps it on the most likely path.</summary>
    private readonly record struct Step(double Correlation, double Innovation, double Shock)
    {
        public static Step Into(int t, double[] correlations, ReadOnlySpan<double> path)
        {
            if (t == 0 || t == path.Length)
            {
                return new Step(0, 1, t == 0 ? path[0] : 0);
            }

            var correlation = Math.Abs(correlations[t - 1]);
            var innovation = Math.Sqrt((1 - correlation) * (1 + correlation));
            var change = Math.FusedMultiplyAdd(-correlation, path[t - 1], path[t]);
            return new Step(correlation, innovation, change / innovation);
        }
    }
}
