using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Checks the random inflows, who takes them, and what it costs to simulate them.</summary>
internal sealed class InflowValidation(HydroValleyStudy study, Violations violations)
{
    private const int MaxRandomLevels = 500;
    private const int MaxProcessValues = 2000;
    private const double MaxSimulationWork = 2e10;

    public void Check()
    {
        if (study.Inflows is not { } inflows)
        {
            violations.Add("inflows", "is missing; it describes the random inflows.");
            return;
        }

        violations.Require(Enum.IsDefined(inflows.Unit), "inflows.unit", $"is {inflows.Unit}, which is no known unit.");
        var hasPeriod = violations.Number("inflows.periodHours", study.InflowHours, ValleyChecks.PeriodHours);
        if (violations.Process("inflows.process", inflows.Process))
        {
            CheckTakers([.. inflows.Process.Series.Select(series => series.Name)]);
            if (hasPeriod && CheckHorizon())
            {
                CheckSimulation();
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
            random > 0, "reservoirs", "has no random inflow; give at least one reservoir an inflowSeries.");
        violations.Require(
            random * study.PeriodCount <= MaxRandomLevels,
            "pricePerMwh",
            $"has {study.PeriodCount} periods; a valley with {random} random reservoirs may have at most "
            + $"{MaxRandomLevels / Math.Max(1, random)}.");
    }

    private bool CheckHorizon()
    {
        var (series, needed) = (study.Inflows.Process.Series, study.InflowPeriodCount);
        return violations.Require(
                series[0].Trend.Count >= needed,
                "inflows.process.series[0].trend",
                $"covers {series[0].Trend.Count * study.InflowHours:G6} hours, but the plan lasts "
                + $"{study.PeriodCount * study.PeriodHours:G6}; it needs {needed} periods of {study.InflowHours:G6} h.")
            && violations.Require(
                series.Count * needed <= MaxProcessValues,
                "inflows.process.series",
                $"has {series.Count * needed} values within the plan; it may have at most {MaxProcessValues}.");
    }

    private void CheckSimulation()
    {
        var process = study.Inflows.Process;
        var work = study.InflowPeriodCount * (process.Coefficients.Count + process.InnovationCovariance.Count);
        var most = Math.Min(2_000_000, Math.Floor(MaxSimulationWork / work));
        var count = study.Options is { HasSimulationCount: true } options
            ? options.SimulationCount
            : ValleyDefaults.SimulationCount;
        violations.Number("options.simulationCount", count, new Interval(1000, Math.Max(1000, most)));
    }
}
