using EnergyMesh.Common.V1;
using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>The engagements that the grid operator accepts, constraints (5).</summary>
internal sealed class EngagementRules
{
    private readonly FirmingDay day;
    private readonly Limits[] ranges;

    public EngagementRules(FirmingDay day)
    {
        this.day = day;
        ranges = new Limits[day.PeriodCount];
        var reached = day.PreviousEngagementKw is { } previous ? Limits.Exactly(previous) : Limits.None;
        for (var t = 0; t < ranges.Length; t++)
        {
            var (limits, near) = (day.Periods[t].EngagementKw, Widen(reached, day.Periods[t].RampKw));
            Fault ??= FindFault(t, limits, near);
            ranges[t] = reached = Within(near, limits);
        }

        for (var t = ranges.Length - 1; t > 0; t--)
        {
            ranges[t - 1] = Within(Widen(ranges[t], day.Periods[t].RampKw), ranges[t - 1]);
        }

        // Cutting an engagement off at one height keeps its ramps, and above any export it loses nothing.
        var ceiling = Math.Max(ranges.Max(range => range.Lower), day.CapacityKw + day.MostDischargeKw());
        ranges = Array.ConvertAll(ranges, range => Within(range, Limits.AtMost(ceiling)));
    }

    /// <summary>The first limit that the ramps cannot reach, if there is one.</summary>
    public Infeasibility? Fault { get; }

    /// <summary>For each period, the values that an accepted engagement can take, as far as they are of use.</summary>
    public IReadOnlyList<Limits> Ranges => ranges;

    /// <summary>Rounds away a solver's noise, and moves each value within its limits and its ramp.</summary>
    public double[] Clean(IReadOnlyList<double> engagementKw)
    {
        var digits = Math.Clamp(7 - (int)Math.Floor(Math.Log10(day.CapacityKw)), 0, 15);
        var (clean, before) = (new double[ranges.Length], day.PreviousEngagementKw);
        for (var t = 0; t < clean.Length; t++)
        {
            var value = ranges[t].Clamp(Math.Round(engagementKw[t], digits));
            value = before is { } from ? Approach(from, value, day.Periods[t].RampKw) : value;
            before = clean[t] = day.Periods[t].EngagementKw.Clamp(value);
        }

        return clean;
    }

    // The sum from + ramp can round to a number whose distance from `from` exceeds the ramp.
    private static double Approach(double from, double to, double ramp)
    {
        var value = Math.Clamp(to, from - ramp, from + ramp);
        return value - from > ramp ? Math.BitDecrement(value) : from - value > ramp ? Math.BitIncrement(value) : value;
    }

    private static Limits Widen(Limits range, double by) => new(range.Lower - by, range.Upper + by);

    private static Limits Within(Limits range, Limits limits) =>
        new(limits.Clamp(range.Lower), limits.Clamp(range.Upper));

    private Infeasibility? FindFault(int t, Limits limits, Limits near)
    {
        var rounding = 1e-12 * Math.Max(limits.Upper, day.CapacityKw);
        return limits.Lower > near.Upper + rounding ? Miss("contract.minEngagementKw", limits.Lower, near.Upper)
            : limits.Upper < near.Lower - rounding ? Miss("contract.maxEngagementKw", limits.Upper, near.Lower)
            : null;

        Infeasibility Miss(string field, double required, double reachable) =>
            new() { Field = field, Period = t, Required = required, Reachable = reachable };
    }
}
