using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>The days of a valid prediction.</summary>
/// <param name="Measured">What can be looked back on: the model's last days, and the study's.</param>
/// <param name="Ahead">The days to forecast a day ahead.</param>
/// <param name="Today">The day whose rest the intraday model forecasts, if any.</param>
internal sealed record PredictionSetup(Day[] Measured, Day[] Ahead, Day? Today)
{
    private const int SecondsPerDay = 86_400;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static PredictionSetup Of(PredictionStudy study, TrainedModel trained, Report report)
    {
        var (model, parameters) = trained;
        Check(study, trained);
        if (!study.HasPeriodHours)
        {
            report.Default("periodHours", model.PeriodHours);
        }

        ListChecks.WarnOfExcess(study.MeasuredKw, model.CapacityKw, report.Warnings);
        var history = InModelsDays(study, model);
        var unfinished = history.Latest is { Weather: not null, Measured: [.., float.NaN] } day ? day : null;
        var (ahead, today) = (history.Ahead(), model.Intraday ? unfinished : null);
        if (ahead.Length == 0 && today is null)
        {
            throw unfinished is null
                ? new InvalidInputException(
                    "weather",
                    "covers no day after the last measurement, so there is nothing to forecast. The model's days "
                        + $"begin at {model.HistoryStart.ToDateTime():HH:mm} UTC.")
                : new InvalidInputException(
                    "measuredKw",
                    "ends within the weather's last day, but the model was trained without \"intraday\". "
                        + "Leave out that day's measurements.");
        }

        var origin = model.HistoryStart.ToDateTimeOffset();
        var remembered = parameters.RecentDays.Select(one => new Day(origin.AddDays(one.Day), [.. one.Measured], null));
        var measured = history.Days.Where(one => one.MeasuredCount > 0).UnionBy(remembered, one => one.Start);
        return new PredictionSetup([.. measured.OrderBy(one => one.Start)], ahead, today);
    }

    // Lists may begin within one of the model's days, as local midnight does once the clocks have changed.
    private static History InModelsDays(PredictionStudy study, ForecastModel model)
    {
        var late = SecondsIntoDay(study, model);
        var gap = Enumerable.Repeat(double.NaN, (int)(late * model.PeriodCount() / SecondsPerDay));
        var weather = model.WeatherNames
            .Select(name => new WeatherSeries { Values = { gap, Find(study, name)!.Values } });
        var start = study.HistoryStart.ToDateTimeOffset().AddSeconds(-late);
        return new History(model, start, [.. gap, .. study.MeasuredKw], [.. weather]);
    }

    private static long SecondsIntoDay(PredictionStudy study, ForecastModel model) =>
        (((study.HistoryStart.Seconds - model.HistoryStart.Seconds) % SecondsPerDay) + SecondsPerDay) % SecondsPerDay;

    private static void Check(PredictionStudy study, TrainedModel trained)
    {
        var (model, violations) = (trained.Model, new Violations());
        violations.Require(
            trained.Parameters.RecipeVersion == Features.RecipeVersion,
            "modelId",
            "names a model from a newer release of EnergyMesh.");
        violations.Require(
            !study.HasPeriodHours || Math.Abs((study.PeriodHours * model.PeriodCount()) - 24) < 0.02,
            "periodHours",
            $"is {study.PeriodHours}, but the model's is {model.PeriodHours}; they must be the same.");
        _ = violations.Start(study.HistoryStart) && violations.Require(
            SecondsIntoDay(study, model) * model.PeriodCount() % SecondsPerDay == 0,
            "historyStart",
            $"is at {study.HistoryStart.ToDateTime():HH:mm:ss} UTC, which is within a period of the model. Its days "
                + $"begin at {model.HistoryStart.ToDateTime():HH:mm:ss} UTC.");
        violations.Lists(study.MeasuredKw, study.Weather, model.PeriodCount(), model.Levels.Count);
        foreach (var needed in model.WeatherNames.Where(name => Find(study, name) is null))
        {
            violations.Add("weather", $"has no series \"{Violations.Excerpt(needed)}\", which the model needs.");
        }

        violations.ThrowIfAny();
    }

    private static WeatherSeries? Find(PredictionStudy study, string name) =>
        study.Weather.FirstOrDefault(series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
