using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Forecasting.Tests.Prediction;

/// <summary>A simulated wind farm whose true quantiles are known.</summary>
internal static class Plants
{
    public const double CapacityKw = 1000;

    public static readonly DateTimeOffset Start = new(2025, 1, 1, 0, 0, 0, default);

    /// <summary>The true speed is the forecast one plus an AR(1) error of unit variance.</summary>
    public static ForecastTrainingStudy Wind(int dayCount, int periodsPerDay, int daysAhead = 0)
    {
        var random = new Random(7);
        var study = new ForecastTrainingStudy
        {
            PeriodHours = 24.0 / periodsPerDay,
            HistoryStart = Start.ToTimestamp(),
            CapacityKw = CapacityKw,
            Weather = { new WeatherSeries { Name = "u100" }, new WeatherSeries { Name = "V100" } },
            Levels = { 0.1, 0.5, 0.9 },
            FoldCount = 2,
            MemberCount = 1,
        };
        var (u, v, error) = (0.0, 0.0, 0.0);
        for (var t = 0; t < (dayCount + daysAhead) * periodsPerDay; t++)
        {
            (u, v, error) = (Next(u, 0.7), Next(v, 0.7), Next(error, 0.8));
            study.Weather[0].Values.Add(6 * u);
            study.Weather[1].Values.Add(6 * v);
            if (t < dayCount * periodsPerDay)
            {
                study.MeasuredKw.Add(PowerKw(Speed(study, t) + error));
            }
        }

        return study;

        double Next(double last, double memory) =>
            (memory * last) + (Math.Sqrt(1 - (memory * memory)) * Normal.Sample(random, 0, 1));
    }

    /// <summary>The smallest study that trains everything.</summary>
    public static ForecastTrainingStudy Quick(Action<ForecastTrainingStudy>? change = null)
    {
        var study = Wind(24, 6, daysAhead: 1);
        (study.Method, study.Intraday, study.MaxEpochs) = (ForecastMethod.Blend, true, 3);
        change?.Invoke(study);
        return study;
    }

    public static double TrueQuantileKw(ForecastTrainingStudy study, int period, double level) =>
        PowerKw(Speed(study, period) + Normal.InvCDF(0, 1, level));

    public static (ForecastTrainingResult Result, TrainedModel Trained) Train(
        this ForecastTrainingStudy study, int threadCount = 1, Action<Progress>? listen = null) =>
        ForecastTrainer.Train(study, new Listener(listen), threadCount, TestContext.Current.CancellationToken);

    /// <summary>The study's lists from one of its days on.</summary>
    public static PredictionStudy From(this ForecastTrainingStudy study, int day, string modelId = "")
    {
        var skipped = (int)(day * 24 / study.PeriodHours);
        var weather = study.Weather
            .Select(series => new WeatherSeries { Name = series.Name, Values = { series.Values.Skip(skipped) } });
        return new PredictionStudy
        {
            ModelId = modelId,
            HistoryStart = Start.AddDays(day).ToTimestamp(),
            Weather = { weather },
            MeasuredKw = { study.MeasuredKw.Skip(skipped) },
        };
    }

    private static double Speed(ForecastTrainingStudy study, int period) =>
        double.Hypot(study.Weather[0].Values[period], study.Weather[1].Values[period]);

    private static double PowerKw(double speed) => CapacityKw * Math.Clamp((speed - 2) / 13, 0, 1);

    internal sealed class Listener(Action<Progress>? listen) : IProgress<Progress>
    {
        public void Report(Progress value) => listen?.Invoke(value);
    }
}
