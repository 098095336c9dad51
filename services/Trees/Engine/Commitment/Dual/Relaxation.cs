using System.Numerics.Tensors;
using EnergyMesh.Trees.Engine.Storage;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Nowak's dual function (39)-(41), with demand and reserve relaxed. Its argument holds the price of energy at each
/// node and then that of reserve, each times the root of the node's weight, so that distances between prices are
/// expectations. Units and plants are split into groups, which respond in parallel and get cuts of their own.
/// </summary>
internal sealed class Relaxation
{
    private readonly PowerSystem system;
    private readonly PricedUnit[] units;
    private readonly BackwardPass[] plants;
    private readonly double[] scale;

    // Members are numbered with the units first, and then the plants.
    private readonly int[][] groups;

    public Relaxation(PowerSystem system, int groupCount)
    {
        this.system = system;
        units = [.. system.Units.Select(unit => new PricedUnit(system, unit))];
        plants = [.. system.Plants.Select(plant => new BackwardPass(system.Tree, plant, system.Hours))];
        scale = [.. system.Weight.Concat(system.Weight).Select(Math.Sqrt)];

        // Neighbours in merit order change their minds at the same prices, so they are dealt to different groups.
        var members = InMeritOrder().Concat(Enumerable.Range(units.Length, plants.Length));
        var hands = members.Index().GroupBy(pair => pair.Index % groupCount, pair => pair.Item);
        groups = [.. hands.Select(Enumerable.ToArray)];

        // Renewables need no cuts: all that is on offer runs at a positive price, and the least at a negative one.
        NeedAbove = [.. system.Demand.Zip(system.Renewable, (demand, most) => demand - most), .. system.Reserve];
        NeedBelow = [.. system.Demand.Zip(system.MinRenewable, (demand, least) => demand - least), .. system.Reserve];
        TensorPrimitives.Multiply<double>(NeedAbove, scale, NeedAbove);
        TensorPrimitives.Multiply<double>(NeedBelow, scale, NeedBelow);
        NeedBelow.AsSpan(system.NodeCount).Fill(double.PositiveInfinity);
    }

    public int GroupCount => groups.Length;

    /// <summary>The slope of the dual function's own term where a multiplier is positive.</summary>
    public double[] NeedAbove { get; }

    /// <summary>The slope where it is negative, which is infinite if it may not be.</summary>
    public double[] NeedBelow { get; }

    public Cut NewCut(int group) => new(scale.Length, groups[group].Length * system.NodeCount);

    /// <summary>The term of the dual function that no group has a part in.</summary>
    public double WorthOfNeed(double[] multipliers)
    {
        var worth = 0.0;
        for (var j = 0; j < multipliers.Length; j++)
        {
            worth += multipliers[j] * (multipliers[j] < 0 ? NeedBelow[j] : NeedAbove[j]);
        }

        return worth;
    }

    /// <summary>The dual function. Each group's best response is written into its cut.</summary>
    public double Evaluate(double[] multipliers, Cut[] cuts, CancellationToken cancellation)
    {
        var prices = PricesAt(multipliers);
        var weighted = new double[system.NodeCount];
        TensorPrimitives.Multiply<double>(prices.Energy, system.Weight, weighted);
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = system.Size < 2000 ? 1 : Environment.ProcessorCount,
        };
        Parallel.For(0, groups.Length, options, group => Respond(groups[group], prices, weighted, cuts[group]));
        return WorthOfNeed(multipliers) + cuts.Sum(cut => cut.ValueAt(multipliers));
    }

    public Prices PricesAt(double[] multipliers)
    {
        double[] prices = [.. multipliers.Zip(scale, (multiplier, root) => root > 0 ? multiplier / root : 0)];
        return new Prices(prices[..system.NodeCount], prices[system.NodeCount..]);
    }

    /// <summary>Prices each node at the full-load cost of the last unit that its demand needs.</summary>
    public double[] MeritOrderStart()
    {
        Unit[] order = [.. InMeritOrder().Select(index => system.Units[index])];
        var start = new double[scale.Length];
        for (var node = 0; node < system.NodeCount; node++)
        {
            var rest = system.Demand[node] - system.Renewable[node];
            for (var k = 0; k < order.Length && rest > 0; k++)
            {
                start[node] = scale[node] * order[k].FullLoadCost;
                rest -= order[k].MinMw + order[k].Range;
            }
        }

        return start;
    }

    /// <summary>Sorts each group's mix of schedules into one list for each unit, and then for each plant.</summary>
    public float[][] ByMember(Func<int, float[]> decisionsOf)
    {
        var (lists, count) = (new float[units.Length + plants.Length][], system.NodeCount);
        for (var group = 0; group < groups.Length; group++)
        {
            var decisions = decisionsOf(group);
            foreach (var (k, member) in groups[group].Index())
            {
                lists[member] = decisions[(k * count)..((k + 1) * count)];
            }
        }

        return lists;
    }

    private IEnumerable<int> InMeritOrder() =>
        Enumerable.Range(0, units.Length).OrderBy(i => system.Units[i].MustRun ? 0 : system.Units[i].FullLoadCost);

    private void Respond(int[] members, Prices prices, double[] weightedPrices, Cut cut)
    {
        cut.Clear();
        foreach (var (k, member) in members.Index())
        {
            var decisions = cut.Decisions.AsSpan(k * system.NodeCount, system.NodeCount);
            if (member < units.Length)
            {
                cut.Cost += units[member].Respond(prices, cut.Supply, decisions);
                continue;
            }

            var schedule = plants[member - units.Length].Solve(weightedPrices);
            for (var node = 0; node < decisions.Length; node++)
            {
                var net = schedule.GenerationMw[node] - schedule.PumpingMw[node];
                cut.Supply[node] += net;
                decisions[node] = (float)net;
            }
        }

        TensorPrimitives.Multiply<double>(cut.Supply, scale, cut.Supply);
    }
}
