using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Forecasts with a stored model.</summary>
public static class Predictor
{
    private const int StaleDays = 14;
    private const double UnseenSeasonYears = 1 / 12.0;

    // The mean square of standardised features is 1 on the days that were learnt.
    private const double StrangeMeanSquare = 6;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(PredictionStudy study, TrainedModel trained) =>
        PredictionSetup.Of(study, trained, new());

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static PredictionResult Predict(PredictionStudy study, TrainedModel trained, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (model, parameters) = trained;
        var report = new Report { Termination = Termination.Converged, Method = TrainingVerdict.Name(model.Method) };
        var (measured, ahead, today) = PredictionSetup.Of(study, trained, report);
        var result = new PredictionResult { Report = report, Model = model };
        (result.Forecast, result.ForecastStart) = DayAhead(trained, ahead, measured, report, cancellation);
        if (today is not null)
        {
            var first = Array.FindLastIndex(today.Measured, float.IsFinite) + 1;
            var issue = new Issue(parameters.Sample(today, measured), first);
            var shares = new EncoderDecoder(parameters.FeatureCount())
                .Forecast(parameters.IntradayMembers, [issue], cancellation)[0];
            result.IntradayKw.Add(today.Measured[..first].Concat(shares[first..]).Select(model.Kw));
            (result.IntradayStart, result.IntradayFirstPeriod) = (today.Start.ToTimestamp(), first);
        }

        report.Detail = $"The model learnt from {model.DayCount} days, up to "
            + $"{model.HistoryEnd.ToDateTime().AddHours(-12):yyyy-MM-dd}.";
        report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    /// <summary>The quantiles of consecutive days and when they begin, or nulls without days.</summary>
    internal static (GenerationForecast?, Timestamp?) DayAhead(
        TrainedModel trained, Day[] days, Day[] measured, Report report, CancellationToken cancellation)
    {
        if (days.Length == 0)
        {
            return (null, null);
        }

        var (model, parameters) = trained;
        var samples = Array.ConvertAll(days, day => parameters.Sample(day, measured));
        var quantiles = new Forecaster(parameters, [.. model.Levels]).Forecast(samples, cancellation)[model.Method];
        report.Warnings.Add(Doubts(model, samples, measured));
        return (model.ToForecast(quantiles), days[0].Start.ToTimestamp());
    }

    private static IEnumerable<string> Doubts(ForecastModel model, Sample[] samples, Day[] measured)
    {
        var start = samples[0].Day.Start;
        if (Features.Recent(measured, start) is not [.., var latest] || (start - latest.Start).Days > StaleDays)
        {
            yield return $"No measurement is from the {StaleDays} days before the forecast, so it cannot know of "
                + "recent faults. Give some in measuredKw.";
        }

        var (first, end) = (model.HistoryStart.ToDateTimeOffset(), model.HistoryEnd.ToDateTimeOffset());
        var seen = Enumerable.Range(0, (end - first).Days).Select(day => Day.YearShareOf(first.AddDays(day))).ToList();
        if (samples.Any(day => seen.All(share => Climatology.Distance(share, day.Day.YearShare) > UnseenSeasonYears)))
        {
            yield return "The model has learnt from no day within a month of this time of year. Train it again.";
        }

        var squares = samples.SelectMany(day => day.Features.Chunk(day.Features.Length / day.PeriodCount)
            .Where((_, t) => day.Ceilings[t] > 0)
            .SelectMany(period => period.Select(score => score * score)));
        if (squares.DefaultIfEmpty().Average() > StrangeMeanSquare)
        {
            yield return "The weather is far from all that the model has learnt from. Check its units.";
        }
    }
}
