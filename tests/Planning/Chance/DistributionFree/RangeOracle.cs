using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.DistributionFree;

/// <summary>What the methods for ranges ask of a plan, from their definitions.</summary>
internal sealed class RangeOracle(ChanceConstrainedStudy study)
{
    private readonly RangeData ranges = study.Uncertainty.Ranges;
    private readonly ChanceConstraint promise = study.ChanceConstraints[0];

    /// <summary>Each limit's room at the means, and how far each quantity can take and give room.</summary>
    public List<(LinearRow Row, double Room, (double Take, double Give)[] Swings)> Sides(double[] x) =>
    [
        .. from row in promise.Rows
           from sign in new[] { row.HasLower ? 1 : 0, row.HasUpper ? -1 : 0 }
           where sign != 0
           let expected = row.Sum(x, ranges.Mean)
           let swings =
               from i in Enumerable.Range(0, ranges.Mean.Count)
               where row.Terms.Any(term => term.Random == $"q{i}")
               let ends = new[] { ranges.Min[i], ranges.Max[i] }
                   .Select(end => row.Sum(x, [.. ranges.Mean.Select((mean, k) => k == i ? end : mean)]))
                   .Select(sum => sign * (sum - expected))
               select (-ends.Min(), ends.Max())
           select (row, sign * (expected - (sign > 0 ? row.Lower : row.Upper)), swings.ToArray()),
    ];

    /// <summary>Bisects for the worst point of the ball within the ranges.</summary>
    public bool KeepsCones(double[] x, Func<LinearRow, double> riskOfSide) => Sides(x).All(side =>
    {
        var swings = side.Swings.Where(swing => swing.Take > 0)
            .Select(one => (one.Take, Width: one.Take + one.Give)).ToList();
        var (low, high) = (0.0, 1e9);
        for (var step = 0; step < 70; step++)
        {
            var middle = (low + high) / 2;
            var squares = swings.Sum(one => Math.Pow(Math.Min(one.Take / one.Width, middle * one.Width), 2));
            (low, high) = Math.Exp(-2 * squares) >= riskOfSide(side.Row) ? (middle, high) : (low, middle);
        }

        return side.Room >= swings.Sum(one => Math.Min(one.Take, low * one.Width * one.Width)) - 1e-9;
    });

    public bool KeepsKnapsack(double[] x, int budget) => Sides(x).All(side => SmallModels.Bits(side.Swings.Length)
        .Where(worst => worst.Sum() <= budget)
        .All(worst => side.Room + side.Swings.Zip(worst, (one, bit) => bit > 0 ? -one.Take : one.Give).Sum() >= -1e-9));

    /// <summary>The exact reliability when each quantity is at an end of its range.</summary>
    public double TwoPointReliability(IReadOnlyList<double> x) => SmallModels.Bits(ranges.Mean.Count).Sum(high =>
    {
        double[] outcome = [.. high.Select((bit, i) => bit > 0 ? ranges.Max[i] : ranges.Min[i])];
        var chances = outcome.Select((end, i) =>
            1 - (Math.Abs(end - ranges.Mean[i]) / (ranges.Max[i] - ranges.Min[i])));
        return promise.Rows.All(row => row.Holds(x, outcome)) ? chances.Aggregate((a, b) => a * b) : 0;
    });
}
