using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Checks the random inflows, who takes them, and what it costs to simulate them.</summary>
internal sealed class InflowValidation(HydroValleyStudy study, Violations violations)
{
    private const int MaxRandomLevels = ChanceValidation.MaxChanceRowCount;

    // A week of hours for 23 series. Their covariance takes 128 MB.
    private const int MaxProcessValues = 4000;
    private const double MaxSimulationWork = 2e10;
    private const int LeastPaths = 1000;
    private const int MaxPaths = 2_000_000;

    /// <summary>The most paths that a valid process may be simulated on.</summary>
    public static int MostPaths(HydroValleyStudy study)
    {
        var process = study.Inflows.Process;
        var work = (double)study.InflowPeriodCount * (process.Coefficients.Count + process.InnovationCovariance.Count);
        return (int)Math.Clamp(MaxSimulationWork / work, LeastPaths, MaxPaths);
    }

    public void Check()
    {
        if (!study.HasInflowSeries)
        {
            CheckSimulation(MaxPaths);
            return;
        }

        if (study.Inflows is not { } inflows)
        {
            violations.Add("inflows", "is missing; a reservoir has an inflowSeries, which it must describe.");
            return;
        }

        violations.Require(Enum.IsDefined(inflows.Unit), "inflows.unit", $"is {inflows.Unit}, which is no known unit.");
        var hasPeriod = violations.Number("inflows.periodHours", study.InflowHours, ValleyChecks.PeriodHours);
        if (violations.Process("inflows.process", inflows.Process))
        {
            CheckTakers([.. inflows.Process.Series.Select(series => series.Name)]);
            if (hasPeriod && CheckHorizon())
            {
                CheckSimulation(MostPaths(study));
            }
        }
    }

    private void CheckTakers(List<string> names)
    {
        foreach (var (n, reservoir) in study.Reservoirs.Index().Where(one => one.Item.InflowSeries != ""))
        {
            var (field, name) = ($"reservoirs[{n}].inflowSeries", reservoir.InflowSeries);
            var (count, given) = (names.Count(name.Equals), $"is \"{Violations.Excerpt(name)}\"");
            var advice = ValleyChecks.Advice(name, names);
            violations.Require(count > 0, field, $"{given}, which is no series of the inflows.{advice}");
            violations.Require(count < 2, field, $"{given}, which is the name of {count} series of the inflows.");
            if (reservoir.HasInflowFactor)
            {
                violations.Number($"reservoirs[{n}].inflowFactor", reservoir.InflowFactor, new Interval(1e-9, 1e9));
            }
        }

        var random = study.Reservoirs.Count(reservoir => reservoir.InflowSeries != "");
        violations.Require(
            random * study.PeriodCount <= MaxRandomLevels,
            "pricePerMwh",
            $"has {study.PeriodCount} periods; a valley with {random} reservoirs that have an inflowSeries may have "
            + $"at most {MaxRandomLevels / random}.");
    }

    private bool CheckHorizon()
    {
        var (series, needed) = (study.Inflows.Process.Series, study.InflowPeriodCount);
        return violations.Require(
                series[0].Trend.Count >= needed,
                "inflows.process.series[0].trend",
                $"covers {series[0].Trend.Count * study.InflowHours:G6} hours, but the plan lasts "
                + $"{study.PeriodCount * study.PeriodHours:G6} by pricePerMwh and periodHours; it needs {needed} "
                + $"periods of {study.InflowHours:G6} h.")
            && violations.Require(
                series.Count * needed <= MaxProcessValues,
                "inflows.process.series",
                $"has {series.Count * needed} values within the plan; it may have at most {MaxProcessValues}.");
    }

    private void CheckSimulation(int most)
    {
        if (study.Options is { HasSimulationCount: true } options)
        {
            var cause = most < MaxPaths ? "what the size of inflows.process allows" : null;
            var allowed = new Interval(LeastPaths, most) { UpperField = cause };
            violations.Number("options.simulationCount", options.SimulationCount, allowed);
        }
    }
}
