namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Dispatches a commitment in merit order from the root to the leaves. It keeps every ramp, prepares every stop, and
/// ramps up one period ahead of a need. Without ramps it is the cheapest dispatch for the given storage schedule.
/// </summary>
internal sealed class ForwardDispatch
{
    private readonly PowerSystem system;
    private readonly Snapshot plan;
    private readonly Unit[] units;
    private readonly double[][] envelope;

    // Of the node in hand, for each unit.
    private readonly double[] least;
    private readonly double[] now;
    private readonly double[] most;
    private readonly double[] ready;

    private ForwardDispatch(PowerSystem system, Snapshot plan)
    {
        (this.system, this.plan, units) = (system, plan, system.Units);
        envelope = [.. units.Select((unit, i) => system.Envelope(unit, plan.On[i]))];
        (least, now) = (new double[units.Length], new double[units.Length]);
        (most, ready) = (new double[units.Length], new double[units.Length]);
    }

    public static Schedule Solve(PowerSystem system, Snapshot plan) => new ForwardDispatch(system, plan).Solve();

    private Schedule Solve()
    {
        double[][] output = [.. units.Select(_ => new double[system.NodeCount])];
        foreach (var node in system.Tree.Order)
        {
            var parent = system.Tree.Parent[node];
            for (var i = 0; i < units.Length; i++)
            {
                var before = parent < 0 ? units[i].InitialOutput : output[i][parent];
                now[i] = least[i] = plan.On[i][node] ? Math.Max(0, before - units[i].RampDown) : 0;
                most[i] = Math.Min(envelope[i][node], before + units[i].RampUp);
            }

            Raise(Load(node) - now.Sum(), i => most[i]);
            foreach (var child in system.Tree.Children(node))
            {
                Prepare(node, child);
            }

            for (var i = 0; i < units.Length; i++)
            {
                output[i][node] = now[i];
            }
        }

        return new Schedule(system, plan.On, output, plan.Plants);
    }

    /// <summary>What is left for the units above their minimums, with all renewables running.</summary>
    private double Load(int node)
    {
        var load = system.Demand[node] - system.Renewable[node];
        foreach (var plant in plan.Plants)
        {
            load -= plant.Generation[node] - plant.Pumping[node];
        }

        for (var i = 0; i < units.Length; i++)
        {
            load -= plan.On[i][node] ? units[i].MinMw : 0;
        }

        return load;
    }

    /// <summary>Moves output to the units that could not otherwise reach their capacity at the child.</summary>
    private void Prepare(int node, int child)
    {
        var (missing, spare) = (Math.Max(0, Load(child)) + system.Reserve[child], 0.0);
        for (var i = 0; i < units.Length; i++)
        {
            var capacity = plan.On[i][child] ? units[i].Capacity(system.PhaseAt(units[i], plan.On[i], child)) : 0;
            missing -= Math.Min(capacity, now[i] + units[i].RampUp);
            ready[i] = Math.Max(least[i], capacity - units[i].RampUp);
            spare += Math.Max(0, now[i] - ready[i]);
        }

        if (missing > 0)
        {
            var curtailable = system.Renewable[node] - system.MinRenewable[node] - (now.Sum() - Load(node));
            var rest = Raise(Math.Min(missing, spare + Math.Max(0, curtailable)), i => Math.Min(most[i], ready[i]));
            for (var k = system.Segments.Length - 1; k >= 0 && rest > 0; k--)
            {
                var (unit, from) = (system.Segments[k].Unit, system.Segments[k].From);
                var less = Math.Clamp(now[unit] - Math.Max(from, ready[unit]), 0, rest);
                (now[unit], rest) = (now[unit] - less, rest - less);
            }

            // What this child relies on must not be taken back for its siblings.
            for (var i = 0; i < units.Length; i++)
            {
                least[i] = Math.Min(now[i], ready[i]);
            }
        }
    }

    /// <returns>How much of the power the units took, cheapest first, within their limits.</returns>
    private double Raise(double mw, Func<int, double> limit)
    {
        var rest = mw;
        for (var k = 0; k < system.Segments.Length && rest > 0; k++)
        {
            var (unit, to) = (system.Segments[k].Unit, system.Segments[k].To);
            var more = Math.Clamp(Math.Min(to, limit(unit)) - now[unit], 0, rest);
            (now[unit], rest) = (now[unit] + more, rest - more);
        }

        return mw - rest;
    }
}
