using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Scenarios;

internal static class ScenarioValidation
{
    private const int MaxPeriods = 1500;
    private const int MaxDays = 1000;
    private const string Leader = "forecast.quantiles[0].valuesKw";

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Check(ScenarioStudy study)
    {
        var violations = new Violations();
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 24));
        violations.Number("capacityKw", study.CapacityKw, new Interval(1e-3, 1e9));
        violations.Number("scenarioCount", study.HasScenarioCount ? study.ScenarioCount : 1, new Interval(1, 1000));
        violations.Require(study.History.Count <= MaxDays, "history", $"has more than {MaxDays} days.");
        var count = study.Forecast?.Quantiles.FirstOrDefault()?.ValuesKw.Count ?? 0;
        if (CheckFan("forecast", study.Forecast))
        {
            violations.Require(
                count is > 0 and <= MaxPeriods, Leader, $"has {count} periods; it must have 1 to {MaxPeriods}.");
        }

        for (var i = 0; i < study.History.Count && !violations.Any; i++)
        {
            var day = study.History[i];
            CheckFan($"history[{i}].forecast", day.Forecast);
            violations.Series($"history[{i}].measuredKw", day.MeasuredKw, Forecasts.Generation, Leader, count);
        }

        violations.ThrowIfAny();

        bool CheckFan(string field, GenerationForecast? forecast)
        {
            var levels = forecast?.Quantiles.Count ?? 0;
            if (violations.Require(levels >= 2, $"{field}.quantiles", $"has {levels}; scenarios need at least 2."))
            {
                violations.Forecast(field, forecast, Leader, count);
            }

            return levels >= 2;
        }
    }
}
