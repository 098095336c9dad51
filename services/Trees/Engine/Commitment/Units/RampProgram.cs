namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// One unit's most profitable schedule at given prices in a single scenario, with its exact ramps. It is the dynamic
/// program of Frangioni and Gentile (2006): each run, from a start to the present period, carries the least cost so
/// far as a convex function of the present output. Runs that a neighbouring run dominates are dropped.
/// </summary>
internal sealed class RampProgram
{
    private const double Never = double.PositiveInfinity;

    // Stands for the run, or the time off, that began before the first period.
    private const int Initial = -1;

    // Beyond this many steps for all units together, an evaluation of the dual function would take seconds.
    private const long MaxSteps = 20_000_000;

    private readonly PowerSystem system;
    private readonly Unit unit;
    private readonly int periodCount;
    private readonly double rounding;
    private readonly List<Run> runs = [];
    private readonly Stack<ConvexCost> spare = [];
    private readonly ConvexCost scratch = new();
    private readonly double[] netSlopes;

    // For each period: the least cost of being off in it after running in the one before, and the start of that run.
    private readonly (double Cost, int Start)[] stops;

    // For each period: the first period off before the best start in it.
    private readonly int[] stopBeforeStart;
    private Prices prices = new([], []);

    public RampProgram(PowerSystem system, Unit unit)
    {
        this.system = system;
        this.unit = unit;
        periodCount = system.NodeCount;
        rounding = 1e-9 * unit.Range;
        netSlopes = new double[unit.Fuel.Slopes.Length];
        stops = new (double, int)[periodCount];
        stopBeforeStart = new int[periodCount];
    }

    /// <summary>About one run stays open for each period of the minimum up time and of a climb to full output.</summary>
    public static bool Suits(PowerSystem system, Unit unit) =>
        unit.HasRamps && system.IsDeterministic
        && system.Size * Math.Min(system.NodeCount, unit.MinUp + (unit.Range / unit.RampUp)) <= MaxSteps;

    /// <param name="offered">The prices.</param>
    /// <param name="on">Receives whether the unit runs at each node.</param>
    /// <param name="output">Receives its output above the minimum where it runs.</param>
    public void Solve(Prices offered, bool[] on, double[] output)
    {
        prices = offered;
        var (start, stop) = Forward();
        Array.Clear(on);
        while (stop != Initial)
        {
            Dispatch(start, stop, on, output);
            stop = start == Initial ? Initial : stopBeforeStart[start];
            start = stop == Initial ? Initial : stops[stop].Start;
        }
    }

    /// <returns>The first period of the best schedule's last run, and the first period after that run.</returns>
    private (int Start, int Stop) Forward()
    {
        Array.Fill(stops, (Never, Initial));
        if (unit.InitiallyOn)
        {
            stops[0].Cost = unit.MustBeOn(0) ? Never : 0;
            Open(Initial, unit.InitialOutput, 0);
        }

        var coldStop = (Cost: Never, Period: Initial);
        for (var period = 0; period < periodCount; period++)
        {
            if (period - unit.ColdPeriods is >= 0 and var cold && stops[cold].Cost < coldStop.Cost)
            {
                coldStop = (stops[cold].Cost, cold);
            }

            if (CostOfStart(period, coldStop) is < Never and var cost)
            {
                Open(period, 0, cost);
            }

            SetNetSlopes(period);
            foreach (var run in runs)
            {
                TryStop(run, period);
                Advance(run.Cost, period, run.Start == period ? Phase.Starting : Phase.Running, out _);
            }

            DropDominated(period);
        }

        return BestEnd();
    }

    /// <summary>The least cost up to and including a start in a period.</summary>
    private double CostOfStart(int period, (double Cost, int Period) coldStop)
    {
        var probability = system.Tree.Probability[system.Tree.Order[period]];
        var best = (Cost: coldStop.Cost + (probability * unit.StartCost(unit.ColdPeriods)), Stop: coldStop.Period);
        if (!unit.InitiallyOn && !unit.MustBeOff(period) && (period == 0 || !unit.MustRun))
        {
            Consider(0, Initial, unit.InitialPeriods + period);
        }

        for (var off = Math.Max(1, unit.MinDown); off < unit.ColdPeriods && off <= period; off++)
        {
            Consider(stops[period - off].Cost, period - off, off);
        }

        stopBeforeStart[period] = best.Stop;
        return best.Cost;

        void Consider(double before, int stop, int periodsOff)
        {
            if (before < best.Cost && before + (probability * unit.StartCost(periodsOff)) is var cost
                && cost < best.Cost)
            {
                best = (cost, stop);
            }
        }
    }

    private void Open(int start, double output, double costBefore)
    {
        var cost = spare.Count > 0 ? spare.Pop() : new ConvexCost();
        cost.SetPoint(output, costBefore);
        runs.Add(new Run(start, cost));
    }

    private bool MayBeOff(Run run, int period) =>
        !unit.MustBeOn(period) && (run.Start == Initial || period - run.Start >= unit.MinUp);

    /// <summary>Tries a period as the last one of a run.</summary>
    private void TryStop(Run run, int period)
    {
        if (period + 1 == periodCount || !MayBeOff(run, period + 1))
        {
            return;
        }

        scratch.CopyFrom(run.Cost);
        var phase = Phase.Stopping | (run.Start == period ? Phase.Starting : Phase.Running);
        if (Advance(scratch, period, phase, out _) && scratch.Minimum().Value is var cost
            && cost < stops[period + 1].Cost)
        {
            stops[period + 1] = (cost, run.Start);
        }
    }

    // With output p above the minimum and capacity q, a period costs fuel(p) - λ (min + p) - μ (q - p).
    private bool Advance(ConvexCost cost, int period, Phase phase, out double bestOutputBefore)
    {
        var node = system.Tree.Order[period];
        var weight = system.Weight[node];

        // The capacity q is one ramp above the last output, up to the limit of the phase.
        if (weight * prices.Reserve[node] is > 0 and var reservePrice)
        {
            var knee = Math.Max(0, unit.Capacity(phase) - unit.RampUp);
            cost.Add(-reservePrice * (unit.Capacity(phase) - knee), [0, knee], [-reservePrice, 0]);
        }

        bestOutputBefore = cost.Minimum().Output;
        if (!cost.Ramp(unit.RampUp, unit.RampDown, unit.OutputCap(phase), rounding))
        {
            return false;
        }

        cost.Add(weight * (unit.Fuel.AtMinimum - (prices.Energy[node] * unit.MinMw)), unit.Fuel.Corners, netSlopes);
        return true;
    }

    private void SetNetSlopes(int period)
    {
        var node = system.Tree.Order[period];
        for (var k = 0; k < netSlopes.Length; k++)
        {
            netSlopes[k] = system.Weight[node] * (unit.Fuel.Slopes[k] - prices.Energy[node] + prices.Reserve[node]);
        }
    }

    /// <summary>An older run may do all that a younger one may. The reverse holds once the younger may stop.</summary>
    private void DropDominated(int period)
    {
        for (var younger = runs.Count - 1; younger > 0; younger--)
        {
            var older = younger - 1;
            var dropped = runs[older].Cost.Dominates(runs[younger].Cost) ? younger
                : MayBeOff(runs[younger], period + 2) && runs[younger].Cost.Dominates(runs[older].Cost) ? older
                : -1;
            if (dropped >= 0)
            {
                spare.Push(runs[dropped].Cost);
                runs.RemoveAt(dropped);
            }
        }
    }

    /// <summary>The best of never running, stopping for good, and running to the end.</summary>
    private (int Start, int Stop) BestEnd()
    {
        var best = (Cost: unit.InitiallyOn || unit.MustRun ? Never : 0, Start: Initial, Stop: Initial);
        foreach (var (period, (cost, start)) in stops.Index())
        {
            best = cost < best.Cost ? (cost, start, period) : best;
        }

        foreach (var run in runs)
        {
            var cost = run.Cost.Minimum().Value;
            best = cost < best.Cost ? (cost, run.Start, periodCount) : best;
            spare.Push(run.Cost);
        }

        runs.Clear();
        return (best.Start, best.Stop);
    }

    /// <summary>Repeats one run, and then goes back through it, each output as near its best as ramps allow.</summary>
    private void Dispatch(int start, int stop, bool[] on, double[] output)
    {
        var order = system.Tree.Order;
        var first = Math.Max(0, start);
        scratch.SetPoint(start == Initial ? unit.InitialOutput : 0, 0);
        for (var period = first; period < stop; period++)
        {
            var phase = (period == start ? Phase.Starting : Phase.Running)
                | (period + 1 == stop && stop < periodCount ? Phase.Stopping : Phase.Running);
            SetNetSlopes(period);
            Advance(scratch, period, phase, out var bestOutputBefore);
            on[order[period]] = true;
            output[order[period]] = scratch.Minimum().Output;
            if (period > first)
            {
                output[order[period - 1]] = bestOutputBefore;
            }
        }

        for (var period = stop - 1; period > first; period--)
        {
            var next = output[order[period]];
            output[order[period - 1]] = Math.Clamp(output[order[period - 1]], next - unit.RampUp, next + unit.RampDown);
        }
    }

    /// <param name="Start">The run's first period.</param>
    /// <param name="Cost">The least cost of all periods so far, by the output in the last of them.</param>
    private readonly record struct Run(int Start, ConvexCost Cost);
}
