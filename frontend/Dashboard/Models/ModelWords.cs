using EnergyMesh.Forecasting.V1;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Models;

internal static class ModelWords
{
    public static string Title(this ForecastModel model) =>
        model.Name != "" ? model.Name : $"A plant of {Amount(model.CapacityKw)} kW";

    public static string Standing(this ForecastModel model) =>
        $"{model.Method.Label()}{(model.Intraday ? ", with an intraday model" : "")}. Its quantile score is "
        + $"{ForecastWords.Score(model.QuantileScore)} of {Amount(model.CapacityKw)} kW, on "
        + $"{Count(model.DayCount, "held-out day")} from {model.HistoryStart.ToDateTime().AddHours(12):d MMM yyyy} to "
        + $"{model.HistoryEnd.ToDateTime().AddHours(-12):d MMM yyyy}.";

    public static string Needs(this ForecastModel model) =>
        $"It needs {string.Join(", ", model.WeatherNames)} for every "
        + $"{60 * model.PeriodHours:0.#} minutes, in days from {model.HistoryStart.ToDateTime():HH:mm} UTC.";
}
