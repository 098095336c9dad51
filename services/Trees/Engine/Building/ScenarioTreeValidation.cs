using EnergyMesh.Contracts;
using EnergyMesh.Processes;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class ScenarioTreeValidation(ScenarioTreeStudy study)
{
    private const int LongestName = 60;

    // No square of a scaled difference overflows.
    private static readonly Interval Value = new(-1e30, 1e30);
    private static readonly Interval Magnitude = new(1e-30, 1e30);

    private readonly Violations violations = new();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        Optional("periodHours", study.HasPeriodHours, study.PeriodHours, new Interval(0.0166, 168));
        Optional("scenarioCount", study.HasScenarioCount, study.ScenarioCount, new Interval(1, 10_000));
        Optional("tolerance", study.HasTolerance, study.Tolerance, Magnitude with { Lower = 0 });
        var hasSource = study.SourceCase switch
        {
            ScenarioTreeStudy.SourceOneofCase.Fan => CheckFan(study.Fan),
            ScenarioTreeStudy.SourceOneofCase.Process => violations.Process("process", study.Process),
            _ => violations.Require(false, "fan", "is missing; give either a fan of scenarios or a process."),
        };
        if (hasSource)
        {
            CheckAgainst(FanSize.Of(study));
        }

        violations.ThrowIfAny();
    }

    private bool CheckFan(ScenarioFan fan)
    {
        violations.Require(!study.HasSampleCount, "sampleCount", "is only used with a process; leave it out.");
        return violations.Require(
                fan.Series.Count is > 0 and <= ProcessChecks.MaxSeries,
                "fan.series",
                $"has {fan.Series.Count} series; it must have 1 to {ProcessChecks.MaxSeries}.")
            && violations.Require(fan.Series[0].Scenarios.Count > 0, "fan.series[0].scenarios", "is empty.")
            && violations.Require(
                fan.Series[0].Scenarios[0].Values.Count is > 0 and <= ProcessChecks.MaxPeriods,
                "fan.series[0].scenarios[0].values",
                $"has {fan.Series[0].Scenarios[0].Values.Count} periods; it must have 1 to {ProcessChecks.MaxPeriods}.")
            && fan.Series.Index().All(series => CheckSeries($"fan.series[{series.Index}]", series.Item))
            && (fan.Weights.Count == 0 || violations.Series(
                "fan.weights", fan.Weights, Magnitude, "fan.series[0].scenarios", fan.Series[0].Scenarios.Count));
    }

    private bool CheckSeries(string field, FanSeries series)
    {
        var size = FanSize.Of(study);
        Optional($"{field}.scale", series.HasScale, series.Scale, Magnitude);
        violations.Require(
            series.Name.Length <= LongestName,
            $"{field}.name",
            $"has {series.Name.Length} characters; it may have at most {LongestName}.");
        return violations.Require(
                series.Scenarios.Count == size.Scenarios,
                $"{field}.scenarios",
                $"has {series.Scenarios.Count} scenarios, but the first series has {size.Scenarios}; they must be "
                + "the same.")
            && series.Scenarios.Index().All(path => violations.Series(
                $"{field}.scenarios[{path.Index}].values", path.Item.Values, Value, "the first one", size.Periods));
    }

    private void CheckAgainst(FanSize size)
    {
        if (study.Fan is not null || study.HasSampleCount)
        {
            violations.Require(
                size.Scenarios >= 1 && size.Scenarios <= size.MostScenarios,
                study.Fan is null ? "sampleCount" : "fan.series[0].scenarios",
                $"comes to {size.Scenarios} scenarios; with {size.Series} series of {size.Periods} periods there may "
                + $"be 1 to {size.MostScenarios}.");
        }

        var seriesField = study.Fan is null ? "process.series" : "fan.series";
        var indices = new Interval(0, size.Series - 1) { UpperField = $"the last index of {seriesField}" };
        violations.Numbers("nonNegativeSeries", [.. study.NonNegativeSeries.Select(one => (double)one)], indices);
        foreach (var (i, period) in study.BranchingPeriods.Index())
        {
            var allowed = Interval.Between(i == 0 ? 0 : study.BranchingPeriods[i - 1], size.Periods) with
            {
                LowerField = i == 0 ? null : $"branchingPeriods[{i - 1}]",
                UpperField = $"the number of periods in {seriesField}",
            };
            if (!violations.Number($"branchingPeriods[{i}]", period, allowed))
            {
                break;
            }
        }
    }

    private void Optional(string field, bool present, double value, Interval allowed)
    {
        if (present)
        {
            violations.Number(field, value, allowed);
        }
    }
}
