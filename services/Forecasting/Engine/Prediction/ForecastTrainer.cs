using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Scores the methods by cross-validation, trains the chosen one on all days, and forecasts with it.</summary>
public static class ForecastTrainer
{
    private const int UsualEpochs = 50;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(ForecastTrainingStudy study) => TrainingSetup.Of(study, new Report());

    /// <summary>The result and the model, which share their <see cref="ForecastModel"/>.</summary>
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static (ForecastTrainingResult Result, TrainedModel Trained) Train(
        ForecastTrainingStudy study, IProgress<Progress> listener, CancellationToken cancellation) =>
        Train(study, listener, Environment.ProcessorCount, cancellation);

    internal static (ForecastTrainingResult Result, TrainedModel Trained) Train(
        ForecastTrainingStudy given, IProgress<Progress> listener, int threadCount, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var report = new Report();
        var (study, model, history) = TrainingSetup.Of(given, report);
        var progress = new ProgressTracker(listener);
        var threads = new ParallelOptions { MaxDegreeOfParallelism = threadCount, CancellationToken = cancellation };
        var coach = new Coach(study, progress, threads);
        var random = new Random((int)(study.Seed % int.MaxValue));

        var validation = new CrossValidation(study, history);
        foreach (var (index, fold) in validation.Folds(random).Index())
        {
            Begin($"Cross-validation, fold {index + 1} of {study.FoldCount}", index, study.Method);
            var (learnt, _) = coach.Train([.. history.Days.Except(fold)], study.Method, random.Next());
            validation.Forecast(fold, learnt, cancellation);
        }

        var result = new ForecastTrainingResult { Report = report, Model = model };
        result.Scores.Add(validation.MethodScores());
        var chosen = result.Scores.FirstOrDefault(score => score.Method == study.Method, result.Scores[0]);
        (model.Method, model.QuantileScore) = (chosen.Method, chosen.QuantileScore);
        result.HeldOut = HeldOut(model, history, validation);
        result.IntradayScores.Add(validation.IntradayScores(model.Method));

        Begin("Training on all days", study.FoldCount, model.Method);
        var (parameters, curves) = coach.Train(history.Days, model.Method, random.Next());
        parameters.RecentDays.Add(RecentDays(model, history));
        result.TrainingCurves.Add(curves);
        var trained = new TrainedModel(model, parameters);
        (result.Forecast, result.ForecastStart) =
            Predictor.DayAhead(trained, history.Ahead(), history.Days, report, cancellation);

        TrainingVerdict.Write(study, result);
        (report.IterationCount, report.Seconds) = (progress.IterationCount, clock.Elapsed.TotalSeconds);
        return (result, trained);

        void Begin(string stage, int index, ForecastMethod method)
        {
            var networks = method is ForecastMethod.Unspecified or ForecastMethod.Blend ? 2 : 1;
            var members = (networks + (study.Intraday ? 1 : 0)) * study.MemberCount;
            var epochs = members * Math.Min(UsualEpochs, study.MaxEpochs);
            progress.Begin(stage, (index + 1.0) / (study.FoldCount + 1), epochs);
        }
    }

    private static HeldOutForecasts HeldOut(ForecastModel model, History history, CrossValidation validation)
    {
        var (first, last) = (validation.Days[0].Start, validation.Days[^1].Start);
        var days = Array.FindAll(history.Days, day => day.Start >= first && day.Start <= last);
        return new HeldOutForecasts
        {
            FirstDay = $"{first.AddHours(12):yyyy-MM-dd}",
            MeasuredKw = { days.SelectMany(day => day.Measured).Select(model.Kw) },
            Forecast = model.ToForecast(days.Select(day => validation.Quantiles(model.Method, day))),
        };
    }

    // One more than a forecast looks back on, since the last is too late for the day after it.
    private static IEnumerable<RecentDay> RecentDays(ForecastModel model, History history) => history.Days
        .Where(day => day.Generates)
        .TakeLast(Features.RecentDayCount + 1)
        .Select(day => new RecentDay
        {
            Day = (day.Start - model.HistoryStart.ToDateTimeOffset()).Days,
            Measured = { day.Measured },
        });
}
