namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// The outputs that a unit's dynamic program tells apart, and the steps between them that its ramps allow. A unit
/// without ramps needs only one rung. Where exact ramps would need too many, the ladder is that of a faster unit,
/// which is a relaxation.
/// </summary>
internal sealed class Ladder
{
    private const int MostRungs = 32;
    private const long MostStates = 20_000_000;
    private const double Rounding = 1e-9;

    private Ladder(Unit unit, double[] rungs, double up, double down)
    {
        (Rungs, RampUp) = (rungs, up);
        var slack = Rounding * unit.Range;
        Lowest = [.. rungs.Select(rung => Array.FindIndex(rungs, next => next >= rung - down - slack))];
        Highest = [.. rungs.Select(rung => Below(rung + up))];
        Cap = [.. Enumerable.Range(0, 4).Select(phase => Below(unit.OutputCap((Phase)phase)))];
        Initial = Below(unit.InitialOutput);

        int Below(double output) => Array.FindLastIndex(rungs, rung => rung <= output + slack);
    }

    public double[] Rungs { get; }

    public bool IsFlat => Rungs.Length == 1;

    public double RampUp { get; }

    /// <summary>For each rung, the lowest that can follow it.</summary>
    public int[] Lowest { get; }

    /// <summary>For each rung, the highest that can follow it.</summary>
    public int[] Highest { get; }

    /// <summary>For each <see cref="Phase"/>, the highest rung.</summary>
    public int[] Cap { get; }

    public int Initial { get; }

    /// <summary>
    /// The rungs of a best response to prices. Given the commitment, that is a linear program in differences of
    /// outputs, so at a vertex each output is a corner of the cost or a limit, plus and minus whole ramps.
    /// </summary>
    public static Ladder OfOutputs(Unit unit, PowerSystem system) =>
        Build(unit, system, (up, down) => Reach(
            unit,
            [
                .. unit.Fuel.Corners, unit.InitialOutput, unit.OutputCap(Phase.Starting),
                unit.OutputCap(Phase.Stopping), unit.Capacity(Phase.Stopping),
            ],
            [up, -up, down, -down]));

    /// <summary>The values that <see cref="PowerSystem.Envelope"/> can take.</summary>
    public static Ladder OfEnvelopes(Unit unit, PowerSystem system) =>
        Build(unit, system, (up, down) => Reach(
            unit,
            [
                unit.Range,
                .. Reach(unit, [unit.OutputCap(Phase.Starting), unit.OutputCap(Phase.Stopping)], [up]),
                .. Reach(unit, [unit.OutputCap(Phase.Stopping)], [down]),
                .. Reach(unit, unit.InitiallyOn ? [unit.InitialOutput] : [], [up]),
            ],
            []));

    private static Ladder Build(Unit unit, PowerSystem system, Func<double, double, List<double>> rungsFor)
    {
        var most = Math.Min(MostRungs, MostStates / Math.Max(system.Size, (unit.MinUp + 8L) * system.NodeCount));
        var (up, down) = (unit.RampUp, unit.RampDown);
        while (Math.Min(up, down) < unit.Range)
        {
            if (rungsFor(up, down) is var rungs && rungs.Count <= most)
            {
                return new Ladder(unit, [.. rungs.Order()], up, down);
            }

            up = down = Math.Min(unit.Range, up == down ? 1.5 * up : Math.Max(up, down));
        }

        return new Ladder(unit, [0], unit.Range, unit.Range);
    }

    /// <summary>The outputs that steps lead to from the seeds. It gives up once they are too many.</summary>
    private static List<double> Reach(Unit unit, double[] seeds, double[] steps)
    {
        var (found, slack) = (new List<double>(), Rounding * unit.Range);
        var waiting = new Queue<double>(seeds);
        while (found.Count <= MostRungs && waiting.TryDequeue(out var output))
        {
            var isInRange = output >= -slack && output <= unit.Range + slack;
            if (isInRange && !found.Exists(old => Math.Abs(old - output) <= slack))
            {
                found.Add(Math.Clamp(output, 0, unit.Range));
                Array.ForEach(steps, step => waiting.Enqueue(output + step));
            }
        }

        return found;
    }
}
