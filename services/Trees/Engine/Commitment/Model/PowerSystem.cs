using EnergyMesh.Trees.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>A valid study, as the solvers read it. Lists are indexed by node.</summary>
internal sealed class PowerSystem
{
    public PowerSystem(UnitCommitmentStudy study, ScenarioTree tree)
    {
        (Tree, Hours, Plants) = (tree, study.PeriodHours, [.. study.Plants]);
        Units = [.. study.Units.Select(unit => new Unit(unit, Hours))];
        (Demand, Reserve) = ([.. study.DemandMw], OrZeros(study.ReserveMw));
        (Renewable, MinRenewable) = (OrZeros(study.RenewableMw), OrZeros(study.MinRenewableMw));
        Weight = [.. tree.Probability.ToArray().Select(probability => probability * Hours)];
        Segments = [.. Units.SelectMany(SegmentsOf).OrderBy(segment => segment.Slope)];
    }

    public ScenarioTree Tree { get; }

    public int NodeCount => Tree.NodeCount;

    /// <summary>There is one scenario, so the tree is a chain.</summary>
    public bool IsDeterministic => Tree.PeriodCount == NodeCount;

    public double Hours { get; }

    public Unit[] Units { get; }

    public StoragePlant[] Plants { get; }

    /// <summary>Nodes times units and plants, which is what the work of every method grows with.</summary>
    public long Size => (long)NodeCount * (Units.Length + Plants.Length);

    public double[] Demand { get; }

    public double[] Reserve { get; }

    public double[] Renewable { get; }

    public double[] MinRenewable { get; }

    /// <summary>Probability times hours: what an hourly cost at the node adds to the expected cost.</summary>
    public double[] Weight { get; }

    /// <summary>The segments of all fuel curves, in merit order.</summary>
    public Segment[] Segments { get; }

    /// <summary>A mismatch of power that is only rounding.</summary>
    public double NegligibleMw => 1e-9 * (1 + Demand.Max());

    public bool WasOn(Unit unit, bool[] on, int node) =>
        Tree.Parent[node] is >= 0 and var parent ? on[parent] : unit.InitiallyOn;

    /// <summary>The phase of a unit at a node where it runs.</summary>
    public Phase PhaseAt(Unit unit, bool[] on, int node)
    {
        var phase = WasOn(unit, on, node) ? Phase.Running : Phase.Starting;
        foreach (var child in Tree.Children(node))
        {
            phase |= on[child] ? Phase.Running : Phase.Stopping;
        }

        return phase;
    }

    /// <summary>The cost of a unit's starts, each times the weight of its node.</summary>
    public double StartCost(Unit unit, bool[] on, ReadOnlySpan<double> probability)
    {
        var parent = Tree.Parent;
        var cost = 0.0;
        for (var node = 0; node < on.Length; node++)
        {
            if (on[node] && !WasOn(unit, on, node))
            {
                var (above, periodsOff, cold) = (parent[node], 0, unit.ColdPeriods);
                for (; above >= 0 && !on[above] && periodsOff < cold; above = parent[above])
                {
                    periodsOff++;
                }

                periodsOff += above < 0 && !unit.InitiallyOn ? unit.InitialPeriods : 0;
                cost += probability[node] * unit.StartCost(periodsOff);
            }
        }

        return cost;
    }

    /// <summary>The most output that ramps allow between a unit's starts and stops; -1 where off.</summary>
    public double[] Envelope(Unit unit, bool[] on)
    {
        var top = new double[NodeCount];
        var parent = Tree.Parent;
        var order = Tree.Order;
        foreach (var node in order)
        {
            var before = parent[node] < 0 ? unit.InitialOutput : double.MaxNative(0, top[parent[node]]);
            top[node] = on[node] ? double.MinNative(unit.OutputCap(PhaseAt(unit, on, node)), before + unit.RampUp) : -1;
        }

        for (var i = order.Length - 1; i > 0; i--)
        {
            var node = order[i];
            if (on[node])
            {
                top[parent[node]] = double.MinNative(top[parent[node]], top[node] + unit.RampDown);
            }
        }

        return top;
    }

    private static IEnumerable<Segment> SegmentsOf(Unit unit, int index) =>
        unit.Fuel.Slopes.Select(
            (slope, k) => new Segment(index, unit.Fuel.Corners[k], unit.Fuel.Corners[k + 1], slope));

    private double[] OrZeros(RepeatedField<double> values) => values.Count > 0 ? [.. values] : new double[NodeCount];
}

/// <summary>A stretch of a unit's output above its minimum, at one marginal cost.</summary>
internal readonly record struct Segment(int Unit, double From, double To, double Slope)
{
    /// <summary>How much of it lies below an output.</summary>
    public double Below(double output) => double.MaxNative(0, double.MinNative(output, To) - From);
}
