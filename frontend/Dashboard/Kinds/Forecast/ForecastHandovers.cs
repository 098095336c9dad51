using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Dashboard.Kinds;

internal static class ForecastHandovers
{
    /// <summary>A firming plan covers one day, so it gets the forecast's first.</summary>
    public static Handover ToPlan(Study source, ForecastModel model, GenerationForecast forecast, Timestamp start)
    {
        var day = forecast.Slice(0, model.PeriodsPerDay());
        var plan = new Study
        {
            Start = start,
            TimeZone = source.TimeZone,
            FirmingPlan = new() { PeriodHours = model.PeriodHours, Forecast = day },
        };
        plan.FirmingPlan.Plant = new() { CapacityKw = model.CapacityKw };
        return new Handover(
            day.Equals(forecast) ? "Plan this day" : "Plan the first day",
            plan,
            "timeZone",
            "start",
            "firmingPlan.periodHours",
            "firmingPlan.plant.capacityKw",
            "firmingPlan.forecast");
    }

    /// <summary>The form's intraday forecast and scored days belong to its old history, so they are emptied.</summary>
    public static Handover ToBacktest(ForecastModel model, HeldOutForecasts history)
    {
        var backtest = new Study
        {
            FirmingBacktest = new()
            {
                PeriodHours = model.PeriodHours,
                Plant = new() { CapacityKw = model.CapacityKw },
                FirstDay = history.FirstDay,
                MeasuredKw = { history.MeasuredKw },
                Forecast = history.Forecast,
            },
        };
        string[] fields =
            ["periodHours", "plant.capacityKw", "firstDay", "measuredKw", "forecast", "intradayKw", "scoredDays"];
        return new("Backtest on this history", backtest, [.. fields.Select(name => $"firmingBacktest.{name}")]);
    }

    public static Handover ToPrediction(ForecastModel model) => new(
        "Forecast with this model",
        new Study { Prediction = new() { ModelId = model.Id, PeriodHours = model.PeriodHours } },
        "prediction.modelId",
        "prediction.periodHours");
}
