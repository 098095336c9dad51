using System.Runtime.CompilerServices;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// What a little more or less stored energy is worth at each node of a schedule: Nowak's auxiliary variables
/// (120)-(127). All are weighted by probability, and infinite where a limit forbids the change.
/// </summary>
internal sealed class Margins(ScenarioTree tree, Reservoir reservoir, double[] weight, double[] level, Scratch scratch)
{
    // A limit that is closer than this counts as reached.
    private readonly double slack = 1000 * reservoir.Resolution;

    /// <summary>For each node, the best that its subtree can do about a change in the level before it.</summary>
    public Margin[] OfSubtree { get; } = scratch.Rent<Margin>();

    /// <summary>Brings one node up to date, once its children are.</summary>
    /// <returns>The margins of its own machines, and those of passing the change on to every child.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Margin Own, Margin Later) Update(int node)
    {
        var (own, later) = (Own(node), Later(node));
        OfSubtree[node] = new Margin(
            double.MaxNative(own.Gain, later.Gain), double.MinNative(own.Cost, later.Cost));
        return (own, later);
    }

    /// <summary>The gain of releasing one more MWh by the node's own machines, and the cost of storing one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Margin Own(int node)
    {
        var (rise, kink) = (Rise(node), Kink(node));
        var (generating, pumping) = (weight[node], weight[node] * reservoir.PumpingRatio);
        var (flat, steep) = (double.MinNative(generating, pumping), double.MaxNative(generating, pumping));
        return new Margin(
            rise > kink + slack ? steep : rise > slack - reservoir.MaxFall ? flat : double.NegativeInfinity,
            rise < kink - slack ? flat : rise < reservoir.MaxRise - slack ? steep : double.PositiveInfinity);
    }

    /// <summary>How much more the node's machines can store, or release, before their margin changes.</summary>
    public double MachineRoom(int node, bool toStore)
    {
        var (rise, kink) = (Rise(node), Kink(node));
        return toStore
            ? (rise < kink - slack ? kink : reservoir.MaxRise) - rise
            : rise - (rise > kink + slack ? kink : -reservoir.MaxFall);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Margin Later(int node)
    {
        var children = tree.Children(node);
        var (gain, cost) = children.IsEmpty ? (double.NegativeInfinity, double.PositiveInfinity) : (0, 0);
        foreach (var child in children)
        {
            gain += OfSubtree[child].Gain;
            cost += OfSubtree[child].Cost;
        }

        return new Margin(
            level[node] < reservoir.Capacity - slack ? gain : double.NegativeInfinity,
            level[node] > slack ? cost : double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rise(int node) => level[node] - (node == tree.Root ? reservoir.Initial : level[tree.Parent[node]]);

    // The rise at which one machine takes over from the other: both at rest, or both at full power.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Kink(int node) =>
        reservoir.GainsFromLosses(weight[node]) ? reservoir.MaxRise - reservoir.MaxFall : 0;
}

/// <param name="Gain">What one more MWh earns.</param>
/// <param name="Cost">What one MWh less costs.</param>
internal readonly record struct Margin(double Gain, double Cost);
