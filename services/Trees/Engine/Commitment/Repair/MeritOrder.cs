using EnergyMesh.Optimization;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>The hourly cost of a node, and the MW of demand or reserve by which it misses.</summary>
internal readonly record struct Outcome(double Cost, double Mismatch)
{
    public double At(double penalty) => Cost + (penalty * Mismatch);
}

/// <summary>
/// The cheapest dispatch of each node on its own, given what storage does and the most that each unit may give. A
/// node remembers its marginal segment, so that changing one unit costs only the few segments that this moves by.
/// What is missing is bought at the dual's prices, and counted.
/// </summary>
internal sealed class MeritOrder(PowerSystem system, Prices prices)
{
    private readonly Segment[] segments = system.Segments;
    private readonly int[][] segmentsOf = IndexSegments(system);
    private readonly Stack[] stacks = new Stack[system.NodeCount];
    private readonly double[] tops = [.. Enumerable.Repeat(-1.0, system.NodeCount * system.Units.Length)];
    private readonly double[] load = [.. system.Demand];
    private readonly double negligible = system.NegligibleMw / 10;

    // Ramps make a node tighter than it looks alone. These are the allowances, up and down, learnt for that.
    private readonly double[] headroom = [.. system.Reserve];
    private readonly double[] footroom = new double[system.NodeCount];

    /// <summary>For each node, a number that changes whenever the node does.</summary>
    public int[] Versions { get; } = [.. Enumerable.Repeat(1, system.NodeCount)];

    /// <summary>The most that a unit may give above its minimum, or -1 if it is off.</summary>
    public double Top(int node, int unit) => tops[(node * segmentsOf.Length) + unit];

    public Outcome Now(int node) => Try(node, 0, Top(node, 0));

    public Outcome Try(int node, int unit, double top)
    {
        var stack = stacks[node];
        return Change(node, unit, top, ref stack);
    }

    public void Set(int node, int unit, double top)
    {
        if (top != Top(node, unit))
        {
            Change(node, unit, top, ref stacks[node]);
            tops[(node * segmentsOf.Length) + unit] = top;
            Versions[node]++;
        }
    }

    public void AddStorage(int node, double mw)
    {
        if (mw != 0)
        {
            load[node] -= mw;
            Change(node, 0, Top(node, 0), ref stacks[node]);
            Versions[node]++;
        }
    }

    /// <summary>Asks a node for so much more room than it has now.</summary>
    public void Tighten(int node, double missing, double surplus)
    {
        var stack = stacks[node];
        var spare = stack.Range - Math.Clamp(load[node] - system.Renewable[node] - stack.MinMw, 0, stack.Range);
        var above = load[node] - system.MinRenewable[node] - stack.MinMw;
        headroom[node] = missing > negligible ? Math.Max(headroom[node], spare + missing) : headroom[node];
        footroom[node] = surplus > negligible ? Math.Max(footroom[node], above + surplus) : footroom[node];
        Versions[node]++;
    }

    /// <summary>The cost of each further MW as the load moves through a range around its value now.</summary>
    public void MarginalCosts(int node, Limits shift, double penalty, List<Piece> pieces)
    {
        var stack = stacks[node];
        var (position, end) = (load[node] + shift.Lower, load[node] + shift.Upper);
        var floor = stack.MinMw + system.MinRenewable[node] + footroom[node];
        var reached = stack.MinMw + system.Renewable[node];
        var ceiling = reached + Math.Max(0, stack.Range - headroom[node]);
        var dearest = 0.0;
        pieces.Clear();
        Extend(reached, 0);
        for (var k = 0; k < segments.Length && position < end; k++)
        {
            if (segments[k].Below(Top(node, segments[k].Unit)) is > 0 and var width)
            {
                Extend(reached += width, dearest = segments[k].Slope);
            }
        }

        Extend(end, Math.Max(dearest, prices.Energy[node]) + penalty - (headroom[node] > 0 ? 0 : Scarcity()));

        double Scarcity() => prices.Reserve[node] + penalty;

        void Extend(double until, double slope)
        {
            for (until = Math.Min(until, end); position < until;)
            {
                var next = Math.Min(until, position < floor ? floor : until);
                next = Math.Min(next, position < ceiling ? ceiling : next);
                var extra = (position < floor ? -penalty : 0) + (position < ceiling ? 0 : Scarcity());
                pieces.Add(new Piece(next - position, slope + extra));
                position = next;
            }
        }
    }

    private static int[][] IndexSegments(PowerSystem system)
    {
        var byUnit = system.Segments.Index().ToLookup(pair => pair.Item.Unit, pair => pair.Index);
        return [.. system.Units.Select((_, unit) => byUnit[unit].ToArray())];
    }

    private Outcome Change(int node, int index, double top, ref Stack stack)
    {
        var all = tops.AsSpan(node * segmentsOf.Length, segmentsOf.Length);
        var (unit, old) = (system.Units[index], all[index]);
        var started = (top < 0 ? 0 : 1) - (old < 0 ? 0 : 1);
        stack.MinMw += started * unit.MinMw;
        stack.Cost += started * unit.Fuel.AtMinimum;
        stack.Range += double.MaxNative(top, 0) - double.MaxNative(old, 0);
        stack.Ramp += double.ClampNative(top, 0, unit.RampUp) - double.ClampNative(old, 0, unit.RampUp);
        foreach (var k in segmentsOf[index])
        {
            if (k < stack.Marginal)
            {
                stack.Fill(segments[k].Below(top) - segments[k].Below(old), segments[k].Slope);
            }
        }

        var wanted = load[node] - system.Renewable[node] - stack.MinMw;
        var output = double.MaxNative(0, double.MinNative(wanted, stack.Range));
        while (stack.Marginal > 0 && stack.Filled > output + negligible)
        {
            ref readonly var last = ref segments[--stack.Marginal];
            stack.Fill(-last.Below(last.Unit == index ? top : all[last.Unit]), last.Slope);
        }

        var cost = 0.0;
        for (; stack.Marginal < segments.Length; stack.Marginal++)
        {
            ref readonly var next = ref segments[stack.Marginal];
            var width = next.Below(next.Unit == index ? top : all[next.Unit]);
            if (stack.Filled + width >= output - negligible)
            {
                cost = (output - stack.Filled) * next.Slope;
                break;
            }

            stack.Fill(width, next.Slope);
        }

        var unserved = Beyond(wanted - output);
        var spare = stack.Range - output;
        var unreserved = Beyond(double.MaxNative(headroom[node] - spare, system.Reserve[node] - stack.Ramp));
        var surplus = Beyond(stack.MinMw + system.MinRenewable[node] + footroom[node] - load[node]);
        cost += (unserved * double.MaxNative(0, prices.Energy[node])) + (unreserved * prices.Reserve[node]);
        return new Outcome(stack.Cost + cost, unserved + unreserved + surplus);
    }

    private double Beyond(double mw) => mw > negligible ? mw : 0;

    /// <summary>Sums over the running units, with every segment before the marginal one filled.</summary>
    private struct Stack
    {
        public double MinMw;
        public double Range;
        public double Ramp;
        public double Filled;
        public double Cost;
        public int Marginal;

        public void Fill(double mw, double slope) => (Filled, Cost) = (Filled + mw, Cost + (mw * slope));
    }
}
