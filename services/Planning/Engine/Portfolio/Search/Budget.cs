using System.Numerics.Tensors;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Shares that sum to 1, each between its limits. Its dense active-set method leaves an unused asset at exactly 0, and
/// needs a step or two from a good start, neither of which an interior-point method does.
/// </summary>
internal sealed class Budget(double[] lower, double[] upper)
{
    // Relative to the problem's size. It makes a singular or linear problem strictly convex, and only damps the step.
    private const double Ridge = 1e-12;

    private readonly int n = lower.Length;
    private readonly double[] factor = new double[lower.Length * lower.Length];

    /// <summary>The shares of least cost: the cheapest assets, filled to their limits.</summary>
    public double[] Cheapest(double[] cost)
    {
        var (shares, left) = (lower.ToArray(), 1 - lower.Sum());
        foreach (var i in Enumerable.Range(0, n).OrderBy(i => cost[i]).TakeWhile(_ => left > 0))
        {
            shares[i] = Math.Min(upper[i], lower[i] + left);
            left -= upper[i] - lower[i];
        }

        return shares;
    }

    /// <summary>Minimises gᵀd + ½ dᵀH d over the shares start + d. H is semidefinite, row after row.</summary>
    public double[] Minimise(double[] start, double[] gradient, double[] hessian)
    {
        var (shares, slope) = (start.ToArray(), gradient.ToArray());
        var steepest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient));
        var ridge = (Ridge * (steepest + TensorPrimitives.Max<double>(hessian))) + 1e-100;

        // The budget takes one variable, so at least one counts as free even at a vertex.
        List<int> free = [.. Enumerable.Range(0, n).Where(IsInside).DefaultIfEmpty(0)];
        for (var iteration = 0; iteration < 20 * n; iteration++)
        {
            var step = NewtonStep(free, slope, hessian, ridge);
            var (length, blocked) = (1.0, -1);
            foreach (var (j, i) in free.Index())
            {
                var room = step[j] == 0 ? 1 : (Limit(i, step[j]) - shares[i]) / step[j];
                (length, blocked) = room < length ? (room, j) : (length, blocked);
            }

            foreach (var (j, i) in free.Index())
            {
                var moved = j == blocked
                    ? Limit(i, step[j])
                    : Math.Clamp(shares[i] + (length * step[j]), lower[i], upper[i]);
                var change = moved - shares[i];
                shares[i] = moved;
                TensorPrimitives.MultiplyAdd(hessian.AsSpan(i * n, n), change, slope, slope);
                slope[i] += ridge * change;
            }

            if (blocked >= 0)
            {
                free.RemoveAt(blocked);
            }
            else if (MostTempting(shares, slope, free, 1e-14 * steepest) is { } released)
            {
                free.Add(released);
            }
            else
            {
                break;
            }
        }

        return shares;

        bool IsInside(int i) => shares[i] > lower[i] && shares[i] < upper[i];

        double Limit(int i, double direction) => direction > 0 ? upper[i] : lower[i];
    }

    // The asset at a limit whose multiplier has the wrong sign by most.
    private int? MostTempting(double[] shares, double[] slope, List<int> free, double least)
    {
        var (best, price) = (default(int?), slope[free[0]]);
        for (var i = 0; i < n; i++)
        {
            var gain = shares[i] == lower[i] ? price - slope[i] : shares[i] == upper[i] ? slope[i] - price : 0;
            if (gain > least && lower[i] < upper[i] && !free.Contains(i))
            {
                (best, least) = (i, gain);
            }
        }

        return best;
    }

    // The last free variable takes up what the others move. Their reduced Hessian is factored as L Lᵀ.
    private double[] NewtonStep(List<int> free, double[] slope, double[] hessian, double ridge)
    {
        var (count, last, step) = (free.Count - 1, free[^1], new double[free.Count]);
        for (var j = 0; j < count; j++)
        {
            var row = factor.AsSpan(j * n, j + 1);
            var shift = hessian[(last * n) + last] - hessian[(free[j] * n) + last] + ridge;
            for (var m = 0; m <= j; m++)
            {
                var entry = hessian[(free[j] * n) + free[m]] - hessian[(last * n) + free[m]] + shift
                    - TensorPrimitives.Dot<double>(row[..m], factor.AsSpan(m * n, m));
                row[m] = m < j ? entry / factor[(m * n) + m] : Math.Sqrt(Math.Abs(entry) + ridge);
            }

            var known = TensorPrimitives.Dot<double>(row[..j], step.AsSpan(0, j));
            step[j] = (slope[last] - slope[free[j]] - known) / row[j];
        }

        for (var j = count - 1; j >= 0; j--)
        {
            step[j] /= factor[(j * n) + j];
            step[count] -= step[j];
            TensorPrimitives.MultiplyAdd(factor.AsSpan(j * n, j), -step[j], step.AsSpan(0, j), step.AsSpan(0, j));
        }

        return step;
    }
}
