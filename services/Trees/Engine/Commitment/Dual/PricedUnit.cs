namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>A unit that sells its output and its reserve at given prices, for the most profit.</summary>
internal sealed class PricedUnit : NodeCosts
{
    private readonly PowerSystem system;
    private readonly UnitProgram program;
    private readonly RampProgram? exactProgram;
    private readonly double[] fuelOfRung;
    private readonly int[] rungs;
    private readonly bool[] on;
    private readonly double[] outputs;
    private readonly bool hasCaps;
    private Prices prices = new([], []);

    public PricedUnit(PowerSystem system, Unit unit)
        : base(unit, Ladder.OfOutputs(unit, system))
    {
        this.system = system;
        program = new UnitProgram(system.Tree, this);
        exactProgram = RampProgram.Suits(system, unit) ? new RampProgram(system, unit) : null;
        outputs = new double[system.NodeCount];
        fuelOfRung = [.. Ladder.Rungs.Select(unit.Fuel.At)];
        (rungs, on) = (new int[system.NodeCount], new bool[system.NodeCount]);
        hasCaps = unit.OutputCap(Phase.Starting | Phase.Stopping) < unit.Range;
    }

    /// <summary>Adds the best schedule to a supply.</summary>
    /// <param name="offered">The prices.</param>
    /// <param name="supply">The output at each node, and then the reserve.</param>
    /// <param name="commitment">Receives 1 where the unit runs.</param>
    /// <returns>The expected cost of its fuel and starts.</returns>
    public double Respond(Prices offered, Span<double> supply, Span<float> commitment)
    {
        prices = offered;
        if (exactProgram is null)
        {
            SolveOnLadder();
        }
        else
        {
            exactProgram.Solve(prices, on, outputs);
        }

        var cost = system.StartCost(Unit, on, system.Tree.Probability);
        for (var node = 0; node < on.Length; node++)
        {
            if (on[node])
            {
                var (output, capacity) = Dispatch(node);
                supply[node] += Unit.MinMw + output;
                supply[on.Length + node] += capacity - output;
                cost += system.Weight[node] * Unit.Fuel.At(output);
                commitment[node] = 1;
            }
        }

        return cost;
    }

    // With output p above the minimum and capacity q, the cost is fuel(p) - λ (min + p) - μ (q - p).
    public override void MoveTo(int node)
    {
        var (weight, energy, reserve) = (system.Weight[node], prices.Energy[node], prices.Reserve[node]);
        var (margin, floor) = (energy - reserve, energy * Unit.MinMw);
        if (Ladder.IsFlat)
        {
            var wanted = Unit.Fuel.Supply(margin);
            for (var phase = 0; phase < OfPhase.Length; phase++)
            {
                var output = double.MinNative(wanted, Unit.OutputCap((Phase)phase));
                var earned = floor + (margin * output) + (reserve * Unit.Capacity((Phase)phase));
                OfPhase[phase] = phase > 0 && !hasCaps ? OfPhase[0] : weight * (Unit.Fuel.At(output) - earned);
            }

            return;
        }

        var (held, beforeStop) = (-weight * reserve, Unit.Capacity(Phase.Stopping));
        for (var rung = 0; rung < fuelOfRung.Length; rung++)
        {
            var output = Ladder.Rungs[rung];
            OfRung[rung] = weight * (fuelOfRung[rung] - floor - (margin * output));
            OfRunningFrom[rung] = held * double.MinNative(Unit.Range, output + Ladder.RampUp);
            OfStoppingFrom[rung] = held * double.MinNative(beforeStop, output + Ladder.RampUp);
        }

        OfPhase[(int)Phase.Starting] = held * Unit.Capacity(Phase.Starting);
        OfPhase[(int)(Phase.Starting | Phase.Stopping)] = held * Unit.Capacity(Phase.Starting | Phase.Stopping);
    }

    private void SolveOnLadder()
    {
        program.Solve(system.Tree.Probability, rungs);
        for (var node = 0; node < on.Length; node++)
        {
            on[node] = rungs[node] >= 0;
            outputs[node] = on[node] ? Ladder.Rungs[rungs[node]] : 0;
        }
    }

    private (double Output, double Capacity) Dispatch(int node)
    {
        var phase = hasCaps ? system.PhaseAt(Unit, on, node) : Phase.Running;
        if (Ladder.IsFlat && exactProgram is null)
        {
            var wanted = Unit.Fuel.Supply(prices.Energy[node] - prices.Reserve[node]);
            return (double.MinNative(wanted, Unit.OutputCap(phase)), Unit.Capacity(phase));
        }

        var parent = system.Tree.Parent[node];
        var before = parent < 0 ? Unit.InitialOutput : on[parent] ? outputs[parent] : 0;
        var rampUp = exactProgram is null ? Ladder.RampUp : Unit.RampUp;
        return (outputs[node], double.MinNative(Unit.Capacity(phase), before + rampUp));
    }
}
