using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>What limits a running unit in a period.</summary>
[Flags]
internal enum Phase
{
    Running = 0,

    /// <summary>It stops in the next period of some scenario.</summary>
    Stopping = 1,

    /// <summary>It was off in the last period.</summary>
    Starting = 2,
}

/// <summary>A valid thermal unit, with times in periods and outputs in MW above its minimum.</summary>
internal sealed class Unit
{
    private const double Rounding = 1e-9;
    private const int Forever = 1_000_000_000;

    private readonly double[] outputCaps;
    private readonly double[] capacities;
    private readonly int heldPeriods;

    public Unit(ThermalUnit unit, double hours)
    {
        (MinMw, Range, Fuel) = (unit.MinMw, unit.MaxMw - unit.MinMw, new FuelCurve(unit));
        RampUp = unit.HasRampUpMwPerHour ? Math.Min(Range, unit.RampUpMwPerHour * hours) : Range;
        RampDown = unit.HasRampDownMwPerHour ? Math.Min(Range, unit.RampDownMwPerHour * hours) : Range;
        var start = Math.Min(RampUp, unit.HasStartLimitMw ? AboveMinimum(unit.StartLimitMw) : Range);
        var stop = unit.HasStopLimitMw ? AboveMinimum(unit.StopLimitMw) : Range;
        capacities = [Range, stop, start, Math.Min(start, stop)];
        outputCaps = [Range, Math.Min(stop, RampDown), start, Math.Min(capacities[3], RampDown)];

        (MinUp, MinDown) = (Periods(unit.MinUpHours / hours), Periods(unit.MinDownHours / hours));
        StartSteps = [.. unit.StartCosts.Select((step, k) => (k == 0 ? 0 : Periods(step.HoursOff / hours), step.Cost))];
        (MustRun, InitiallyOn) = (unit.MustRun, unit.InitiallyOn);
        InitialPeriods =
            (int)Math.Min(Forever, unit.HasInitialHours ? (unit.InitialHours / hours) + Rounding : Forever);
        InitialOutput = InitiallyOn ? AboveMinimum(unit.InitialMw) : 0;

        var excess = InitialOutput - OutputCap(Phase.Stopping);
        var rampingDown = excess > Rounding * Range ? Periods(excess / RampDown) : 0;
        heldPeriods = InitiallyOn ? Math.Max(MinUp - InitialPeriods, rampingDown) : MinDown - InitialPeriods;
    }

    public double MinMw { get; }

    public double Range { get; }

    public FuelCurve Fuel { get; }

    /// <summary>The mean cost of a MWh at the greatest output.</summary>
    public double FullLoadCost => Fuel.At(Range) / (MinMw + Range);

    public double RampUp { get; }

    public double RampDown { get; }

    public bool HasRamps => RampUp < Range || RampDown < Range;

    public int MinUp { get; }

    public int MinDown { get; }

    /// <summary>The cost of a start from so many periods off. The first step, if there is one, is at 0.</summary>
    public (int PeriodsOff, double Cost)[] StartSteps { get; }

    /// <summary>The time off after which a longer one changes nothing.</summary>
    public int ColdPeriods => Math.Max(Math.Max(1, MinDown), StartSteps.Length > 0 ? StartSteps[^1].PeriodsOff : 0);

    public bool MustRun { get; }

    public bool InitiallyOn { get; }

    public int InitialPeriods { get; }

    public double InitialOutput { get; }

    /// <summary>The most output.</summary>
    public double OutputCap(Phase phase) => outputCaps[(int)phase];

    /// <summary>The most output plus reserve.</summary>
    public double Capacity(Phase phase) => capacities[(int)phase];

    public bool MustBeOn(int period) => MustRun || (InitiallyOn && period < heldPeriods);

    public bool MustBeOff(int period) => !InitiallyOn && period < heldPeriods;

    public double StartCost(int periodsOff)
    {
        var cost = 0.0;
        foreach (var step in StartSteps)
        {
            cost = step.PeriodsOff <= periodsOff ? step.Cost : cost;
        }

        return cost;
    }

    private static int Periods(double exact) => (int)Math.Min(Forever, Math.Ceiling(exact - Rounding));

    private double AboveMinimum(double mw) => Math.Clamp(mw - MinMw, 0, Range);
}
