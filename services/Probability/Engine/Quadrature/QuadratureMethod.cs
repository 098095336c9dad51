using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine.Quadrature;

/// <summary>
/// One component in closed form, and each further one by an integral over it. No two components may be perfectly
/// correlated, but three may be of rank two.
/// </summary>
internal static class QuadratureMethod
{
    /// <summary>The relative error of one component's closed form, which is largest for a narrow interval.</summary>
    private const double MassError = 2e-12;

    /// <summary>The rounding in a logarithm, as a share of its size.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A correlation this close to one that makes the matrix singular counts as that one.</summary>
    private const double SingularDistance = 2e-15;

    /// <summary>The logarithm of a ratio of probabilities is capped here, so that the ratio is finite.</summary>
    private const double MostLogRatio = 690;

    /// <summary>Three integrals inside each other would take a second, and a t needs one for its scale.</summary>
    public static bool Takes(StandardProblem problem) => problem.Dimension <= (problem.IsGaussian ? 3 : 2);

    public static double LogDensity(double x) => ScalarNormal.LogPeakDensity - (x * x / 2);

    public static Estimate Integrate(StandardProblem problem, RectangleOptions options, CancellationToken cancellation)
    {
        var mixture = new ScaleMixture(problem.DegreesOfFreedom, cancellation);
        var value = mixture.Mean(scale => Box(problem, scale, cancellation));
        var gradient = options.Gradient ? new LimitGradient(problem.Dimension) : null;
        if (double.IsNegativeInfinity(value.Log))
        {
            return new Estimate(value.Log, 0, gradient);
        }

        for (var i = 0; gradient is not null && i < problem.Dimension; i++)
        {
            gradient.Set(i, 1, 0 - Slope(i, problem.Rectangle[i].Lower), Slope(i, problem.Rectangle[i].Upper));
        }

        return new Estimate(value.Log, value.Error + MassError + (Rounding * Math.Abs(value.Log)), gradient);

        // The density at the limit, times the probability of the others given that (Prékopa's formula).
        double Slope(int component, double limit)
        {
            if (!double.IsFinite(limit))
            {
                return 0;
            }

            var others = new Conditional(problem, component, limit).Problem;
            var slope = mixture.Mean(scale =>
                Box(others, scale, cancellation).TimesExp(Math.Log(scale) + LogDensity(scale * limit)));
            return Math.Exp(Math.Min(slope.Log - value.Log, MostLogRatio));
        }
    }

    private static LogValue Box(StandardProblem problem, double scale, CancellationToken cancellation)
    {
        var r = problem.Correlation;
        return problem.Rectangle switch
        {
            [] => new LogValue(0),
            [var a] => new LogValue(ScalarNormal.LogMass(a.Times(scale))),
            [var a, var b] => Pair(a.Times(scale), b.Times(scale), r[0, 1]),
            var sides => Triple(sides[0], sides[1], sides[2], (r[0, 1], r[0, 2], r[1, 2]), cancellation),
        };
    }

    private static LogValue Pair(Interval a, Interval b, double correlation)
    {
        var variance = (1 - correlation) * (1 + correlation);
        if (variance < CovarianceMatrix.LeastVariance)
        {
            return new LogValue(ScalarNormal.LogMass(a.Intersect(b.Times(Math.Sign(correlation)))));
        }

        var scale = 1 / Math.Sqrt(variance);
        return LogConcaveIntegral.Over(
            a, x => new LogValue(LogDensity(x) + ScalarNormal.LogMass(b.Minus(correlation * x).Times(scale))));
    }

    private static LogValue Triple(
        Interval a, Interval b, Interval c, (double Ab, double Ac, double Bc) r, CancellationToken cancellation)
    {
        var (noiseB, noiseC) = (Math.Sqrt((1 - r.Ab) * (1 + r.Ab)), Math.Sqrt((1 - r.Ac) * (1 + r.Ac)));
        var partial = (r.Bc - (r.Ab * r.Ac)) / (noiseB * noiseC);
        if (noiseB * noiseC * (1 - Math.Abs(partial)) < SingularDistance)
        {
            // Given x, the other two are one variable, whose two intervals overlap for some x only.
            partial = partial < 0 ? -1 : 1;
            var (first, second) = (b.Times(1 / noiseB), c.Times(partial / noiseC));
            var drift = (partial * r.Ac / noiseC) - (r.Ab / noiseB);
            var overlap = new Interval(
                second.Lower - first.Upper, second.Upper - first.Lower, first.Width + second.Width);
            a = drift == 0 ? a : a.Intersect(overlap.Times(1 / drift));
        }

        return LogConcaveIntegral.Over(a, x =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Pair(b.Minus(r.Ab * x).Times(1 / noiseB), c.Minus(r.Ac * x).Times(1 / noiseC), partial)
                .TimesExp(LogDensity(x));
        });
    }
}
