namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// How far the units together can rise and fall on the way into each node, against how far they must. A running unit
/// gives its ramps, and one that starts or stops jumps by its least output. That is generous, since a unit at a limit
/// cannot move, so the needs are raised wherever a dispatch falls short.
/// </summary>
internal sealed class RampRoom
{
    private readonly PowerSystem system;
    private readonly double negligible;

    // What the units give, less what is needed.
    private readonly (double Rise, double Fall)[] spare;

    public RampRoom(PowerSystem system)
    {
        (this.system, negligible) = (system, system.NegligibleMw / 10);
        spare = new (double, double)[system.NodeCount];
        var storage = system.Plants.Sum(plant => plant.MaxGenerationMw + plant.MaxPumpingMw);
        var initial = system.Units.Sum(unit => unit.InitiallyOn ? unit.MinMw + unit.InitialOutput : 0);
        for (var node = 0; node < spare.Length; node++)
        {
            var (least, most) = Load(node);
            var (low, high) = system.Tree.Parent[node] is >= 0 and var parent ? Load(parent) : (initial, initial);
            spare[node] = (storage + high - least - system.Reserve[node], storage + most - low);
        }

        (double, double) Load(int node) =>
            (system.Demand[node] - system.Renewable[node], system.Demand[node] - system.MinRenewable[node]);
    }

    /// <summary>The MW by which a node's needs are missed.</summary>
    public double Mismatch(int node) => Missed(spare[node].Rise, spare[node].Fall);

    /// <summary>Whether a change in one unit could matter at the node.</summary>
    public bool IsTight(int node, Unit unit) =>
        double.MinNative(spare[node].Rise, spare[node].Fall) < (2 * unit.MinMw) + unit.Range;

    /// <summary>The mismatch if a unit that is committed as given made another step into the node.</summary>
    public double Try(int node, Unit unit, bool[] on, bool wasOn, bool isOn)
    {
        var (old, tried) = (Room(unit, on, node), Room(unit, wasOn, isOn));
        return Missed(spare[node].Rise + tried.Rise - old.Rise, spare[node].Fall + tried.Fall - old.Fall);
    }

    /// <summary>Counts a unit's commitment in with the sign 1, or out with -1.</summary>
    public void Add(Unit unit, bool[] on, int sign)
    {
        for (var node = 0; node < spare.Length; node++)
        {
            var (rise, fall) = Room(unit, on, node);
            spare[node] = (spare[node].Rise + (sign * rise), spare[node].Fall + (sign * fall));
        }
    }

    /// <summary>Asks for so much more room than there is now.</summary>
    public void Tighten(int node, double missing, double surplus)
    {
        spare[node].Rise = missing > negligible ? Math.Min(spare[node].Rise, -missing) : spare[node].Rise;
        spare[node].Fall = surplus > negligible ? Math.Min(spare[node].Fall, -surplus) : spare[node].Fall;
    }

    private static (double Rise, double Fall) Room(Unit unit, bool wasOn, bool isOn) => (wasOn, isOn) switch
    {
        (true, true) => (unit.RampUp, unit.RampDown),
        (false, true) => (unit.MinMw + unit.Capacity(Phase.Starting), -unit.MinMw),
        (true, false) => (-unit.MinMw, unit.MinMw + unit.OutputCap(Phase.Stopping)),
        _ => (0, 0),
    };

    private (double Rise, double Fall) Room(Unit unit, bool[] on, int node) =>
        Room(unit, system.WasOn(unit, on, node), on[node]);

    private double Missed(double rise, double fall) =>
        (rise < -negligible ? -rise : 0) + (fall < -negligible ? -fall : 0);
}
