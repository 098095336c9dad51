namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// One unit's best commitment while the others keep theirs and are dispatched again. A rung is the most that the unit
/// may give, and costs what the whole node then costs. That is remembered until the node changes.
/// </summary>
internal sealed class UnitResponse : NodeCosts
{
    private readonly MeritOrder merit;
    private readonly RampRoom ramps;
    private readonly int index;
    private readonly double[] weight;
    private readonly UnitProgram program;
    private readonly double[] tops;
    private readonly int[] topOfPhase;
    private readonly Outcome[] extra;
    private readonly int[] versions;
    private readonly int[] rungs;
    private bool[] committed = [];
    private double penalty;
    private Func<int, double>? bias;

    public UnitResponse(PowerSystem system, MeritOrder merit, RampRoom ramps, int index, double[] weight)
        : base(system.Units[index], Ladder.OfEnvelopes(system.Units[index], system))
    {
        (this.merit, this.ramps, this.index, this.weight) = (merit, ramps, index, weight);
        program = new UnitProgram(system.Tree, this);
        double[] caps = [.. Enumerable.Range(0, OfPhase.Length).Select(phase => Unit.OutputCap((Phase)phase))];
        tops = Ladder.IsFlat ? [.. caps.Distinct()] : Ladder.Rungs;
        topOfPhase = [.. caps.Select(cap => Array.IndexOf(tops, cap))];
        extra = new Outcome[system.NodeCount * tops.Length];
        (versions, rungs) = (new int[system.NodeCount], new int[system.NodeCount]);
    }

    /// <param name="now">The unit's commitment in the draft.</param>
    /// <param name="startWeight">What the cost of a start is multiplied by at each node.</param>
    /// <param name="mismatchPrice">The price of a MWh of demand or reserve that is missed.</param>
    /// <param name="costOfRunning">A further cost at each node, which steers the unit.</param>
    public bool[] Solve(bool[] now, double[] startWeight, double mismatchPrice, Func<int, double>? costOfRunning)
    {
        (committed, penalty, bias) = (now, mismatchPrice, costOfRunning);
        program.Solve(startWeight, rungs);
        return Array.ConvertAll(rungs, rung => rung >= 0);
    }

    public override void MoveTo(int node)
    {
        var known = extra.AsSpan(node * tops.Length, tops.Length);
        if (versions[node] != merit.Versions[node])
        {
            versions[node] = merit.Versions[node];
            var without = merit.Try(node, index, -1);
            for (var k = 0; k < known.Length; k++)
            {
                var with = merit.Try(node, index, tops[k]);
                known[k] = new Outcome(with.Cost - without.Cost, with.Mismatch - without.Mismatch);
            }
        }

        (Off, OfStop) = (-bias?.Invoke(node) ?? 0, 0);
        Array.Clear(OfPhase);
        var costs = Ladder.IsFlat ? OfPhase : OfRung;
        for (var k = 0; k < costs.Length; k++)
        {
            costs[k] = weight[node] * known[Ladder.IsFlat ? topOfPhase[k] : k].At(penalty);
        }

        if (ramps.IsTight(node, Unit))
        {
            AddSteps(node);
        }
    }

    private void AddSteps(int node)
    {
        var (idle, running, starting) = (Step(false, false), Step(true, true), Step(false, true));
        (Off, OfStop) = (Off + idle, Step(true, false) - idle);
        for (var phase = 0; phase < OfPhase.Length; phase++)
        {
            OfPhase[phase] += (phase & (int)Phase.Starting) == 0 ? running : starting;
        }

        double Step(bool wasOn, bool isOn) => weight[node] * penalty * ramps.Try(node, Unit, committed, wasOn, isOn);
    }
}
