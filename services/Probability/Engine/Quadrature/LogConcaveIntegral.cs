using EnergyMesh.Probability.Engine.Markov;

namespace EnergyMesh.Probability.Engine.Quadrature;

/// <summary>
/// Integrates exp(h) for h'' ≤ -1. By Prékopa's theorem, φ(x) times the probability of a convex set given x is such
/// a function. It has one peak, so the panels can be fitted to it, however far out or sharp it is.
/// </summary>
internal sealed class LogConcaveIntegral
{
    /// <summary>What lies below exp(-Depth) times the peak is left out.</summary>
    private const double Depth = 38;

    /// <summary>h falls by <see cref="Depth"/> within this distance of a point near its peak.</summary>
    private const double Reach = 11;

    private const double GoldenShare = 0.3819660112501051;
    private const double Tolerance = 1e-12;
    private const double Rounding = 4e-15;
    private const int MostSearchSteps = 120;
    private const int MostSplits = 80;

    // The rule has nodes at both ends, so it sees a cliff at the very edge of a panel.
    private static readonly QuadratureRule Rule = QuadratureRule.OfSize(24);

    private readonly Func<double, LogValue> integrand;
    private readonly double origin;
    private readonly double from;
    private readonly double to;
    private Point peak;

    private LogConcaveIntegral(Func<double, LogValue> integrand, Interval range)
    {
        // A short range is measured from its own end, where its width is not lost to rounding.
        this.integrand = integrand;
        (origin, from, to) = range.Width < 1 ? (range.Lower, 0, range.Width) : (0.0, range.Lower, range.Upper);
    }

    /// <param name="range">The integrand must be above 0 inside it.</param>
    /// <param name="integrand">exp(h).</param>
    public static LogValue Over(Interval range, Func<double, LogValue> integrand) =>
        range.Width > 0 ? new LogConcaveIntegral(integrand, range).Integrate() : LogValue.Zero;

    private LogValue Integrate()
    {
        peak = FindPeak();
        if (double.IsNegativeInfinity(peak.Log))
        {
            return LogValue.Zero;
        }

        var (left, right) = (Extent(-1, peak.X - from), Extent(1, to - peak.X));
        List<Panel> panels = [Refine(-left, left, Sum(-left, left).Area), Refine(0, right, Sum(0, right).Area)];
        var rounding = Rounding * (1 + Math.Abs(peak.Log));
        for (var splits = 0; ; splits++)
        {
            var (area, doubt) = (panels.Sum(panel => panel.Left + panel.Right), panels.Sum(panel => panel.Doubt));
            if (doubt <= (Tolerance + rounding) * area || splits == MostSplits)
            {
                var error = (doubt + panels.Sum(panel => panel.Inherited)) / area;
                return area > 0 ? new LogValue(peak.Log + Math.Log(area), error + rounding) : LogValue.Zero;
            }

            var worst = panels.MaxBy(panel => panel.Doubt)!;
            var half = worst.Length / 2;
            panels.Remove(worst);
            panels.Add(Refine(worst.Start, half, worst.Left));
            panels.Add(Refine(worst.Start + half, half, worst.Right));
        }
    }

    /// <summary>Golden-section search, until h varies by at most 1 over the bracket.</summary>
    private Point FindPeak()
    {
        var margin = Math.Min(0.5, (to - from) / 2);
        var best = At(Math.Min(Math.Max(0, from + margin), to - margin));
        var (left, right) = (Descend(best, -1), Descend(best, 1));
        for (var step = 0; step < MostSearchSteps && !(IsLevel(left) && IsLevel(right)); step++)
        {
            var goesRight = right.X - best.X > best.X - left.X;
            var probe = At(best.X + (GoldenShare * ((goesRight ? right.X : left.X) - best.X)));
            (left, best, right) = (goesRight, probe.Log > best.Log) switch
            {
                (true, true) => (best, probe, right),
                (true, false) => (left, best, probe),
                (false, true) => (left, probe, best),
                (false, false) => (probe, best, right),
            };
        }

        return best;

        bool IsLevel(Point end) => Math.Abs(end.Log - best.Log) <= 1;
    }

    /// <summary>A point beyond which the peak cannot lie.</summary>
    private Point Descend(Point start, double step)
    {
        for (; ; step *= 2)
        {
            var point = At(start.X + step);
            if (!(point.Log > start.Log) || point.X == from || point.X == to)
            {
                return point;
            }
        }
    }

    /// <summary>How far the integrand matters on one side, to within a factor of two.</summary>
    private double Extent(int side, double room)
    {
        var extent = Math.Min(Reach, room);
        while (At(peak.X + (side * extent / 2)).Log < peak.Log - Depth)
        {
            extent /= 2;
        }

        return extent;
    }

    private Panel Refine(double start, double length, double whole)
    {
        var (left, right) = (Sum(start, length / 2), Sum(start + (length / 2), length / 2));
        var doubt = Math.Abs(left.Area + right.Area - whole);
        return new Panel(start, length, left.Area, right.Area, doubt, left.Error + right.Error);
    }

    /// <summary>The rule's sum in units of the peak, from a start that is measured from the peak.</summary>
    private (double Area, double Error) Sum(double start, double length)
    {
        var (area, error) = (0.0, 0.0);
        for (var i = 0; i < Rule.Nodes.Length; i++)
        {
            var value = integrand(origin + Math.Clamp(peak.X + (start + (length * Rule.Nodes[i])), from, to));

            // Only rounding in a vast logarithm can put a value far above the peak.
            var term = length * Rule.Weights[i] * Math.Exp(Math.Min(value.Log - peak.Log, Depth));
            area += term;
            error += term * value.Error;
        }

        return (area, error);
    }

    private Point At(double x)
    {
        var inside = Math.Clamp(x, from, to);
        return new Point(inside, integrand(origin + inside).Log);
    }

    private readonly record struct Point(double X, double Log);

    /// <summary>The areas of two halves, their distance from the whole's, and the integrand's own error.</summary>
    private sealed record Panel(double Start, double Length, double Left, double Right, double Doubt, double Inherited);
}
