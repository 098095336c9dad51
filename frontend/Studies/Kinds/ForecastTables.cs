using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;
using static EnergyMesh.Studies.ForecastWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class ForecastTables
{
    public static IEnumerable<Table> Of(Study study, ForecastTrainingResult result)
    {
        yield return Scores(result.Scores);
        if (result.Forecast is not null)
        {
            yield return Forecast(study, result.Model, result.ForecastStart, result.Forecast);
        }

        if (result.IntradayScores.Count > 0)
        {
            yield return Intraday(result.IntradayScores);
        }

        var history = result.HeldOut;
        yield return new Table("held-out", "The history, as it was forecast out of sample",
        [
            result.Model.TimelineFrom(result.Model.HistoryStart, history.MeasuredKw.Count, study).StartColumn(),
            Power("measured_kw", "Measured (kW)", history.MeasuredKw),
            .. Quantiles(history.Forecast),
        ]);
    }

    public static IEnumerable<Table> Of(Study study, PredictionResult result)
    {
        if (result.Forecast is not null)
        {
            yield return Forecast(study, result.Model, result.ForecastStart, result.Forecast);
        }

        if (result.IntradayKw is { Count: > 0 } day)
        {
            var first = result.IntradayFirstPeriod;
            yield return new Table("intraday", "The rest of the day",
            [
                result.Model.TimelineFrom(result.IntradayStart, day.Count, study).StartColumn(),
                Power("measured_kw", "Measured (kW)", day.Select((kw, t) => t < first ? kw : double.NaN)),
                Power("forecast_kw", "Forecast (kW)", day.Select((kw, t) => t < first ? double.NaN : kw)),
            ]);
        }
    }

    private static Table Forecast(Study study, ForecastModel model, Timestamp start, GenerationForecast forecast)
    {
        var timeline = model.TimelineFrom(start, forecast.Quantiles[0].ValuesKw.Count, study);
        return new Table("forecast", "Forecast", [timeline.StartColumn(), .. Quantiles(forecast)]);
    }

    private static Table Scores(IList<MethodScore> rows) => new("scores", "Scores on held-out days",
    [
        Column.Texts("method", "Method", rows.Select(row => row.Method.Label())),
        Column.Numbers("quantile_score", "Quantile score", rows.Select(row => row.QuantileScore), Score),
        Column.Numbers("crps", "CRPS", rows.Select(row => row.Crps), Score),
        Column.Numbers("below_lowest", "Below the lowest quantile", rows.Select(row => row.ObservedShares[0]), Percent),
        Column.Numbers("below_highest", "Below the highest", rows.Select(row => row.ObservedShares[^1]), Percent),
    ]);

    private static Table Intraday(IList<IntradayScore> rows) => new("intraday-scores", "Intraday errors (RMSE)",
    [
        Column.Numbers("lead_hours", "Lead (h)", rows.Select(row => row.LeadHours), hours => $"{hours:0.##}"),
        Column.Numbers("model_rmse", "Encoder-decoder", rows.Select(row => row.ModelRmse), Score),
        Column.Numbers("persistence_rmse", "Persistence", rows.Select(row => row.PersistenceRmse), Score),
        Column.Numbers("day_ahead_rmse", "Day-ahead median", rows.Select(row => row.DayAheadRmse), Score),
    ]);

    private static IEnumerable<Column> Quantiles(GenerationForecast forecast) => forecast.Quantiles.Select(quantile =>
        Power($"q{100 * quantile.Level:0.####}_kw", $"{100 * quantile.Level:0.####}% (kW)", quantile.ValuesKw));

    private static Column Power(string name, string heading, IEnumerable<double> values) =>
        Column.Numbers(name, heading, values.Select(kw => double.IsNaN(kw) ? null : (double?)kw), Amount);
}
