using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Makes a side fail with at most a given risk. By Hoeffding, P(w·y > κ‖w‖) ≤ exp(-2κ²), so it is enough that the side
/// holds for all y in the ball of radius κ. The part of the ball outside the ranges can be left out (Ben-Tal and
/// Nemirovski 2000), and by duality the margin is then the least κ²t + Σ s[j] with s[j] ≥ w[j] y - t y² for each y in
/// the range of quantity j. Those rows are added as they are needed.
/// </summary>
internal sealed class HoeffdingCone
{
    private const double Tolerance = 1e-7;

    // A row this near to another would raise s[j] by 1e-8 t.
    private const double LeastSpacing = 1e-4;

    private readonly OuterApproximation program;
    private readonly RangeSide side;
    private readonly double radiusSquared;
    private readonly int multiplier;
    private readonly (int Variable, List<double> Touched)[] parts = [];

    public HoeffdingCone(OuterApproximation program, Limits[] bounds, RangeSide side, double risk)
    {
        (this.program, this.side) = (program, side);
        var farthestCorner = side.Swings.Sum(swing => Math.Pow(Math.Max(swing.Position, 1 - swing.Position), 2));
        radiusSquared = Math.Min(-Math.Log(risk) / 2, farthestCorner);
        if (!side.HasRandomMatrix)
        {
            var margin = WorstCase(Weights([])).Margin;
            program.AddNonPositive(side.Excess with { Constant = side.Excess.Constant + margin });
            return;
        }

        multiplier = program.AddVariable(Limits.AtLeast(0));
        parts = Array.ConvertAll(side.Swings, _ => (program.AddVariable(Limits.AtLeast(0)), new List<double>()));
        program.AddNonPositive(
            side.Excess, [new(multiplier, radiusSquared), .. parts.Select(part => new Term(part.Variable, 1))]);
        foreach (var (j, swing) in side.Swings.Index())
        {
            var (least, most) = swing.Weight.Reach(bounds);
            foreach (var sign in new[] { Math.Min(least, 0), Math.Max(most, 0) }.Where(sign => sign != 0))
            {
                Touch(j, swing.Worst(sign));
                Touch(j, swing.Worst(sign) / 2);
            }
        }
    }

    /// <summary>Adds the rows of the worst outcome for a point or a ray, if the side fails in that outcome.</summary>
    public bool Cut(double[] point, bool isRay)
    {
        if (parts.Length == 0)
        {
            return false;
        }

        var (outcome, margin) = WorstCase(Weights(point, isRay));
        var excess = side.Excess.At(point) - (isRay ? side.Excess.Constant : 0);
        return excess + margin > Tolerance * margin && outcome.Select((y, j) => Touch(j, y)).ToList().Contains(true);
    }

    private double[] Weights(double[] point, bool isRay = false) =>
        Array.ConvertAll(side.Swings, swing => swing.Weight.At(point) - (isRay ? swing.Weight.Constant : 0));

    /// <summary>The y that makes w·y greatest is a multiple of w, but for the ends that it reaches first.</summary>
    private (double[] Outcome, double Margin) WorstCase(double[] weights)
    {
        double[] outcome = [.. side.Swings.Zip(weights, (swing, weight) => weight == 0 ? 0 : swing.Worst(weight))];
        var order = Enumerable.Range(0, weights.Length).Where(j => weights[j] != 0)
            .OrderBy(j => outcome[j] / weights[j]).ToArray();
        var squaresFrom = new double[order.Length + 1];
        for (var k = order.Length - 1; k >= 0; k--)
        {
            squaresFrom[k] = squaresFrom[k + 1] + (weights[order[k]] * weights[order[k]]);
        }

        var left = radiusSquared;
        foreach (var (k, j) in order.Index())
        {
            var free = weights[j] * Math.Sqrt(Math.Max(0, left) / squaresFrom[k]);
            outcome[j] = Math.Abs(free) < Math.Abs(outcome[j]) ? free : outcome[j];
            left -= outcome[j] * outcome[j];
        }

        return (outcome, order.Sum(j => weights[j] * outcome[j]));
    }

    /// <returns>Whether the row is new.</returns>
    private bool Touch(int j, double y)
    {
        var (variable, touched) = parts[j];
        if (y == 0 || touched.Exists(earlier => Math.Abs(earlier - y) < LeastSpacing))
        {
            return false;
        }

        touched.Add(y);
        program.AddNonPositive(side.Swings[j].Weight.Times(y), new Term(multiplier, -y * y), new Term(variable, -1));
        return true;
    }
}
