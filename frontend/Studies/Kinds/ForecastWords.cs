using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

/// <summary>Models and their forecasts as people read them.</summary>
public static class ForecastWords
{
    public static string Label(this ForecastMethod method) => method switch
    {
        ForecastMethod.Climatology => "Climatology",
        ForecastMethod.Forest => "Forest",
        ForecastMethod.Lstm => "LSTM",
        ForecastMethod.Flow => "Flow",
        ForecastMethod.Blend => "Blend",
        _ => "Whichever scores best",
    };

    /// <summary>A score, which is a share of capacity. Methods often differ only in its second decimal.</summary>
    public static string Score(double share) => $"{100 * share:F2}%";

    public static int PeriodsPerDay(this ForecastModel model) => (int)Math.Round(24 / model.PeriodHours);

    /// <summary>Periods of a model from a start of their own, on the clock of the study.</summary>
    public static Timeline TimelineFrom(this ForecastModel model, Timestamp start, int periodCount, Study study) =>
        new(new Study { Start = start, TimeZone = study.TimeZone }, model.PeriodHours, periodCount);

    /// <summary>The sum of the medians and its span, such as "2,310 kWh" and "1 day".</summary>
    internal static (string Energy, string Span) Outlook(this ForecastModel model, GenerationForecast forecast) =>
        ($"{Amount(forecast.Point()!.Sum() * model.PeriodHours)} kWh",
            Count(forecast.Point()!.Count / model.PeriodsPerDay(), "day"));
}
