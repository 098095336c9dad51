using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Planning.Engine.Valley;

internal static class ValleyDefaults
{
    private const int SimulationCount = 100_000;

    // Certain levels keep their limits or do not, so any reliability gives the same plan.
    private const double CertainReliability = 0.9;

    /// <summary>
    /// A copy of a valid study with every setting filled in, and every list as long as the plan needs it. The report
    /// lists the defaults.
    /// </summary>
    public static HydroValleyStudy Apply(HydroValleyStudy given, Report report)
    {
        var study = given.Clone();
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            Complete(study, reservoir, $"reservoirs[{n}]", report);
        }

        if (!study.HasInflowSeries)
        {
            MakeCertain(study, report);
        }

        if (!study.Inflows.HasPeriodHours)
        {
            study.Inflows.PeriodHours = report.Default("inflows.periodHours", study.PeriodHours);
        }

        if (study.Inflows.Unit == InflowUnit.Unspecified)
        {
            report.Default("inflows.unit", "INFLOW_UNIT_M3_PER_S");
        }

        foreach (var series in study.Inflows.Process.Series)
        {
            Resize(series.Trend, study.InflowPeriodCount);
            Resize(series.Scale, series.Scale.Count == 0 ? 0 : study.InflowPeriodCount);
        }

        study.Options ??= new ChanceOptions();
        if (!study.Options.HasSeed)
        {
            study.Options.Seed = report.Default("options.seed", 1u);
        }

        if (!study.Options.HasSimulationCount)
        {
            study.Options.SimulationCount = report.Default(
                "options.simulationCount", Math.Min(SimulationCount, InflowValidation.MostPaths(study)));
        }

        return study;
    }

    /// <summary>Gives the valley a process without variance, which no reservoir takes.</summary>
    private static void MakeCertain(HydroValleyStudy study, Report report)
    {
        if (study.Inflows?.Process is { Series: [{ Trend.Count: > 0 }, ..] })
        {
            report.Warnings.Add("No reservoir has an inflowSeries, so inflows.process is not used and every level is "
                + "certain. Give a reservoir the name of its series.");
        }

        study.Reliability = study.Reliability == 0 ? CertainReliability : study.Reliability;
        study.Inflows = new ValleyInflows
        {
            Process = new() { Series = { new ProcessSeries { Trend = { 0 } } }, InnovationCovariance = { 0 } },
            PeriodHours = study.PeriodCount * study.PeriodHours,
            Unit = InflowUnit.M3PerS,
        };
    }

    private static void Complete(HydroValleyStudy study, ValleyReservoir reservoir, string path, Report report)
    {
        if (reservoir.MinVolumeM3.Count == 0)
        {
            report.Default($"{path}.minVolumeM3", 0);
        }

        if (reservoir is { Downstream: not "", DelayHours: > 0, RecentReleaseM3PerS: [] })
        {
            report.Default($"{path}.recentReleaseM3PerS", "[0]");
        }

        var releases = study.SnappedRecentReleases(reservoir);
        reservoir.RecentReleaseM3PerS.Clear();
        reservoir.RecentReleaseM3PerS.Add(releases);
        reservoir.InitialVolumeM3 = reservoir.SnappedInitialVolumeM3();
        reservoir.InflowFactor = reservoir.HasInflowFactor ? reservoir.InflowFactor : 1;
        Resize(reservoir.MinVolumeM3, study.PeriodCount);
        Resize(reservoir.MaxVolumeM3, study.PeriodCount);
        Resize(reservoir.InflowM3PerS, study.PeriodCount);
        Resize(reservoir.RecentReleaseM3PerS, study.PeriodsIn(reservoir.DelayHours));
    }

    /// <summary>Cuts a list, or continues it with its first value, or with 0.</summary>
    private static void Resize(RepeatedField<double> values, int count)
    {
        double[] kept = [.. values.Concat(Enumerable.Repeat(values.FirstOrDefault(), count)).Take(count)];
        values.Clear();
        values.Add(kept);
    }
}
