using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// One quantity's part in a side: its weight times y, where y is the distance from its mean in units of its range.
/// </summary>
/// <param name="Quantity">Its index.</param>
/// <param name="Weight">All its terms in the row together, times its range.</param>
/// <param name="Position">Where its mean lies in its range, between 0 and 1.</param>
internal sealed record Swing(int Quantity, Affine Weight, double Position)
{
    /// <summary>The y at which a weight of this sign adds most.</summary>
    public double Worst(double sign) => sign > 0 ? 1 - Position : -Position;
}

/// <summary>One limit of a row. It holds when its excess at the means, plus its swings, is at most 0.</summary>
internal sealed record RangeSide(int Promise, ChanceRow Row, Affine Excess, Swing[] Swings)
{
    public bool IsRandom => Swings.Length > 0;

    public bool HasRandomMatrix => Swings.Any(swing => swing.Weight.Terms.Length > 0);

    /// <summary>A quantity whose mean is at an end of its range never leaves it, and has no swing.</summary>
    public static RangeSide[] Of(ChanceModel model, RangeData ranges) =>
    [
        .. from promise in model.Promises.Index()
           from row in promise.Item.Rows
           let expected = row.In(ranges.Mean)
           from side in row.Sides()
           let swings =
               from part in row.Weights()
               let least = ranges.Min[part.Quantity]
               let range = ranges.Max[part.Quantity] - least
               let position = (ranges.Mean[part.Quantity] - least) / range
               where position is > 0 and < 1 && part.Weight is not { Constant: 0, Terms: [] }
               select new Swing(part.Quantity, part.Weight.Times(side.Sign * range), position)
           let excess = expected with { Constant = expected.Constant - side.Limit }
           select new RangeSide(promise.Index, row, excess.Times(side.Sign), [.. swings]),
    ];

    /// <summary>Bonferroni's split: each random side of a group gets an equal share of its promise's risk.</summary>
    public static double[] Split<TGroup>(RangeSide[] sides, Func<RangeSide, TGroup> group, Func<int, double> risk)
        where TGroup : notnull
    {
        var counts = sides.Where(side => side.IsRandom).CountBy(group).ToDictionary();
        return Array.ConvertAll(sides, side => risk(side.Promise) / counts.GetValueOrDefault(group(side), 1));
    }
}
