using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// The water balance, (30) and (31). A release is turbine power in MW. A level is the volume above the initial one,
/// in MW for one period, so each period adds its inflow and takes its release.
/// </summary>
internal sealed class Reservoir
{
    private readonly HydroPlant plant;
    private readonly double levelPerM3;
    private readonly double rounding;

    public Reservoir(HydroWindStudy study)
    {
        plant = study.Hydro;
        levelPerM3 = plant.MwhPerM3 / study.PeriodHours;
        Inflow = [.. plant.InflowM3PerHour.Select(flow => flow * plant.MwhPerM3)];
        Levels = [.. Inflow.Select(_ => new Limits(Level(plant.MinVolumeM3), Level(plant.MaxVolumeM3)))];
        Levels[^1] = Levels[^1] with { Lower = Level(Math.Max(plant.MinVolumeM3, plant.MinFinalVolumeM3)) };
        rounding = (1e-11 * plant.MaxPowerMw) + (1e-15 * plant.InitialVolumeM3 * levelPerM3);
    }

    public double[] Inflow { get; }

    /// <summary>The levels allowed at the end of each period.</summary>
    public Limits[] Levels { get; }

    public double MaxRelease => plant.MaxPowerMw;

    public bool CanSpill => plant.AllowSpill;

    public double Level(double volume) => (volume - plant.InitialVolumeM3) * levelPerM3;

    public double Volume(double level) => plant.InitialVolumeM3 + (level / levelPerM3);

    /// <summary>The first volume limit that no schedule with these least releases can keep, if there is one.</summary>
    public Infeasibility? FindFault(double[] leastRelease)
    {
        var reach = Limits.Exactly(0);
        for (var t = 0; t < Inflow.Length; t++)
        {
            reach = Advance(reach, t, new Limits(leastRelease[t], MaxRelease));
            if (reach.Lower > Levels[t].Upper + rounding)
            {
                return Fault("hydro.maxVolumeM3", plant.MaxVolumeM3, t, reach.Lower);
            }

            if (reach.Upper < Levels[t].Lower - rounding)
            {
                return t == Inflow.Length - 1 && plant.MinFinalVolumeM3 > plant.MinVolumeM3
                    ? Fault("hydro.minFinalVolumeM3", plant.MinFinalVolumeM3, t, reach.Upper)
                    : Fault("hydro.minVolumeM3", plant.MinVolumeM3, t, reach.Upper);
            }

            reach = Intersect(reach, Levels[t]);
        }

        return null;
    }

    /// <summary>What one period can release, while all periods stay within their limits on release and level.</summary>
    public Limits ReleaseRange(int period, Limits[] releases)
    {
        var before = Limits.Exactly(0);
        for (var t = 0; t < period; t++)
        {
            before = Intersect(Advance(before, t, releases[t]), Levels[t]);
        }

        var after = Levels[^1];
        for (var t = Inflow.Length - 1; t > period; t--)
        {
            var outflow = Outflow(releases[t]);
            var needed = new Limits(after.Lower - Inflow[t] + outflow.Lower, after.Upper - Inflow[t] + outflow.Upper);
            after = Intersect(needed, Levels[t - 1]);
        }

        var least = CanSpill ? 0 : before.Lower + Inflow[period] - after.Upper;
        var most = before.Upper + Inflow[period] - after.Lower;
        return new Limits(releases[period].Clamp(least), releases[period].Clamp(most));
    }

    private static Limits Intersect(Limits first, Limits second) =>
        new(double.MaxNative(first.Lower, second.Lower), double.MinNative(first.Upper, second.Upper));

    private Limits Outflow(Limits release) => CanSpill ? Limits.AtLeast(release.Lower) : release;

    private Limits Advance(Limits levels, int t, Limits release)
    {
        var outflow = Outflow(release);
        return new Limits(levels.Lower + Inflow[t] - outflow.Upper, levels.Upper + Inflow[t] - outflow.Lower);
    }

    private Infeasibility Fault(string field, double required, int period, double level) =>
        new() { Field = field, Period = period, Required = required, Reachable = Volume(level) };
}
