using EnergyMesh.Optimization;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// One unit in the extensive form, with variables for running, starting and stopping. The rows are the tight ones
/// that Knueven, Ostrowski and Watson (2020) survey, with "earlier periods" read as ancestors and "the next" as each
/// child.
/// </summary>
internal sealed class UnitRows
{
    private readonly PowerSystem system;
    private readonly LinearModel model;
    private readonly Unit unit;
    private readonly Sum[] starts;
    private readonly Sum[] stops;

    /// <param name="system">The study.</param>
    /// <param name="model">Receives the variables, rows and costs.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="given">What is already decided, if anything.</param>
    public UnitRows(PowerSystem system, LinearModel model, Unit unit, UnitRestriction? given)
    {
        (this.system, this.model, this.unit) = (system, model, unit);
        var count = system.NodeCount;
        (On, starts, stops) = (new Sum[count], new Sum[count], new Sum[count]);
        (Output, Reserve) = (new Sum[count], new Sum[count]);
        foreach (var node in system.Tree.Order)
        {
            var period = system.Tree.Depth[node];
            AddSwitches(node, unit.MustBeOn(period) ? true : unit.MustBeOff(period) ? false : given?.On[node]);
            AddStartCost(node);
        }

        foreach (var node in system.Tree.Order)
        {
            if (On[node] is not { IsFixed: true, Constant: 0 })
            {
                AddOutput(node, On[node].IsFixed ? given?.Output?[node] ?? Limits.None : Limits.None);
                AddReserve(node);
                AddRamps(node);
            }
        }
    }

    public Sum[] On { get; }

    /// <summary>Above the minimum.</summary>
    public Sum[] Output { get; }

    public Sum[] Reserve { get; }

    private Sum WasOn(int node) =>
        system.Tree.Parent[node] is >= 0 and var parent ? On[parent] : unit.InitiallyOn ? 1 : 0;

    /// <summary>The node and its ancestors, nearest first.</summary>
    private IEnumerable<int> Past(int node, int count)
    {
        for (; node >= 0 && count > 0; node = system.Tree.Parent[node], count--)
        {
            yield return node;
        }
    }

    private void AddSwitches(int node, bool? runs)
    {
        var (on, before) = (On[node] = model.Variable(runs is true ? 1 : 0, runs is false ? 0 : 1, true), WasOn(node));
        if (on.IsFixed || before.IsFixed)
        {
            var rises = on.IsFixed ? on.Constant > before.Constant : before.Constant == 0;
            (starts[node], stops[node]) = rises ? (on - before, (Sum)0) : ((Sum)0, before - on);
        }
        else
        {
            (starts[node], stops[node]) = (model.Variable(0, 1, true), model.Variable(0, 1, true));
            model.AddRow(on - before - starts[node] + stops[node], Limits.Exactly(0));
        }

        model.AtMost(Sum.Of(Past(node, Math.Max(1, unit.MinUp)).Select(past => starts[past])), on);
        model.AtMost(Sum.Of(Past(node, Math.Max(1, unit.MinDown)).Select(past => stops[past])), 1 - on);
    }

    // Every start pays the coldest cost, and gets a rebate if a stop lies within the times of a warmer step.
    private void AddStartCost(int node)
    {
        var (steps, probability) = (unit.StartSteps, system.Tree.Probability[node]);
        if (steps.Length == 0 || starts[node] is { IsFixed: true, Constant: 0 })
        {
            return;
        }

        var initialOff = unit.InitiallyOn ? -1 : unit.InitialPeriods + system.Tree.Depth[node];
        Sum rebates = 0;
        foreach (var ((from, cost), (until, _)) in steps.Zip(steps.Skip(1)))
        {
            var stopped = Sum.Of(Past(node, until).Skip(Math.Max(from, unit.MinDown)).Select(past => stops[past]))
                + (initialOff >= from && initialOff < until ? 1 : 0);
            var rebate = model.Variable(0, stopped is { IsFixed: true, Constant: 0 } ? 0 : 1);
            model.AtMost(rebate, stopped);
            model.AddCost(probability * (cost - steps[^1].Cost), rebate);
            rebates += rebate;
        }

        model.AtMost(rebates, starts[node]);
        model.AddCost(probability * steps[^1].Cost, starts[node]);
    }

    private void AddOutput(int node, Limits range)
    {
        model.AddCost(system.Weight[node] * unit.Fuel.AtMinimum, On[node]);
        foreach (var (k, slope) in unit.Fuel.Slopes.Index())
        {
            var segment = new Segment(0, unit.Fuel.Corners[k], unit.Fuel.Corners[k + 1], slope);
            var part = model.Variable(segment.Below(range.Lower), segment.Below(range.Upper));
            model.AddCost(system.Weight[node] * slope, part);
            Output[node] += part;
            foreach (var limit in LimitsAt(node, phase => segment.Below(unit.OutputCap(phase))))
            {
                model.AtMost(part, limit);
            }
        }
    }

    private void AddReserve(int node)
    {
        if (system.Reserve[node] == 0)
        {
            return;
        }

        var limits = LimitsAt(node, unit.Capacity);
        var reach = OutputBefore(node) + RiseLimit(node);

        // Where one limit is known to be the lowest, the reserve is what the output leaves of it.
        if (limits is [var only] && (unit.RampUp == unit.Range || model.RangeOf(only - reach).Upper <= 0))
        {
            Reserve[node] = only - Output[node];
            return;
        }

        if (unit.RampUp < unit.Range && limits.TrueForAll(limit => model.RangeOf(reach - limit).Upper <= 0))
        {
            Reserve[node] = reach - Output[node];
            model.AtMost(Output[node], reach);
            return;
        }

        // A start some periods ago still caps the unit, and excludes a stop while the minimum up time lasts.
        var climb = unit.Range - unit.Capacity(Phase.Starting);
        var climbing = Sum.Of(Past(node, unit.MinUp - 1).Index().Skip(1).Select(
            past => Math.Max(0, climb - (past.Index * unit.RampUp)) * starts[past.Item]));
        Reserve[node] = model.Variable(0, unit.Range);
        limits.ForEach(limit => model.AtMost(Output[node] + Reserve[node], limit - climbing));
    }

    /// <summary>The limits on a quantity whose cap depends on the phase.</summary>
    private List<Sum> LimitsAt(int node, Func<Phase, double> cap)
    {
        var (full, start, stop) = (cap(Phase.Running), cap(Phase.Starting), cap(Phase.Stopping));
        var started = (full * On[node]) - ((full - start) * starts[node]);
        var limits = new List<Sum>();
        foreach (var child in system.Tree.Children(node))
        {
            if (stop < full && stops[child] is not { IsFixed: true, Constant: 0 } and var stopping)
            {
                limits.Add(started - ((unit.MinUp > 1 ? full - stop : Math.Max(0, start - stop)) * stopping));
                if (unit.MinUp <= 1 && start < full)
                {
                    var stopped = (full * On[node]) - ((full - stop) * stopping);
                    limits.Add(stopped - (Math.Max(0, stop - start) * starts[node]));
                }
            }
        }

        return limits.Count > 0 ? limits : [started];
    }

    private Sum OutputBefore(int node) =>
        system.Tree.Parent[node] is >= 0 and var parent ? Output[parent] : unit.InitialOutput;

    private Sum RiseLimit(int node) =>
        (unit.RampUp * On[node]) - ((unit.RampUp - unit.Capacity(Phase.Starting)) * starts[node]);

    private void AddRamps(int node)
    {
        if (unit.RampUp < unit.Range)
        {
            model.AtMost(Output[node] + Reserve[node] - OutputBefore(node), RiseLimit(node));
        }

        if (unit.RampDown < unit.Range)
        {
            var fall = (unit.RampDown * WasOn(node)) - ((unit.RampDown - unit.OutputCap(Phase.Stopping)) * stops[node]);
            model.AtMost(OutputBefore(node) - Output[node], fall);
        }
    }
}
