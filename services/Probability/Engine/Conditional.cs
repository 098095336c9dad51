using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine;

/// <summary>The other components of a Gaussian, in their own standard units, given the value of one.</summary>
internal sealed class Conditional
{
    /// <summary>Two limits on one variable that are this close are the same limit.</summary>
    private const double TieDistance = 1e-12;

    public Conditional(StandardProblem problem, int given, double value)
    {
        var r = problem.Correlation;
        var row = new double[problem.Dimension];
        r.CopyRow(given, row);
        Components = [.. Enumerable.Range(0, problem.Dimension).Where(component => component != given)];
        Slopes = Array.ConvertAll(Components, component => row[component]);
        Deviations = Array.ConvertAll(Slopes, slope =>
            (1 - slope) * (1 + slope) is >= CovarianceMatrix.LeastVariance and var variance ? Math.Sqrt(variance) : 0);

        var count = Components.Length;
        var correlation = r.Neighbours is not null && count > 0 && !Deviations.Contains(0)
            ? Correlation.OfChain(
                [.. Enumerable.Range(1, count - 1).Select(k => k == given ? 0 : Partial(k - 1, k))])
            : Correlation.OfEntries(count, Partial);
        Problem = new StandardProblem(correlation, [.. Enumerable.Range(0, count).Select(Limits)], null);

        double Partial(int j, int k) => Deviations[j] * Deviations[k] is > 0 and var scale
            ? Math.Clamp((r[Components[j], Components[k]] - (Slopes[j] * Slopes[k])) / scale, -1, 1)
            : 0;

        Interval Limits(int k)
        {
            var limits = problem.Rectangle[Components[k]].Minus(Slopes[k] * value);
            if (Deviations[k] > 0)
            {
                return limits.Times(1 / Deviations[k]);
            }

            // Of two copies of one limit, only the first binds, or its density would count twice.
            var margin = Components[k] < given ? TieDistance : -TieDistance;
            return limits.Lower < -margin && limits.Upper > margin ? Interval.Everything : Interval.Nothing;
        }
    }

    public StandardProblem Problem { get; }

    /// <summary>The place of each remaining component in the whole problem.</summary>
    public int[] Components { get; }

    /// <summary>How the mean of each moves with the given value.</summary>
    public double[] Slopes { get; }

    /// <summary>The standard deviation that each has left. It is 0 for a copy of the given component.</summary>
    public double[] Deviations { get; }
}
