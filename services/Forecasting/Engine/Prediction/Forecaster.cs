using System.Numerics.Tensors;
using EnergyMesh.Forecasting.V1;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Forecasts with what a model has learnt. A day's quantiles are shares of capacity, by period.</summary>
internal sealed class Forecaster(ModelParameters parameters, double[] levels)
{
    public EncoderDecoder Intraday { get; } = new(parameters.FeatureCount());

    /// <summary>The learner of each method that has just one.</summary>
    public IReadOnlyDictionary<ForecastMethod, IQuantileLearner> Learners { get; } =
        new SortedDictionary<ForecastMethod, IQuantileLearner>
        {
            [ForecastMethod.Forest] = new Forest(parameters.FeatureCount(), levels),
            [ForecastMethod.Lstm] = new QuantileLstm(parameters.FeatureCount(), levels),
            [ForecastMethod.Flow] = new Flow(parameters.FeatureCount(), levels),
        };

    public IEnumerable<IQuantileLearner> LearnersOf(ForecastMethod method) => Learners
        .Where(pair => method == pair.Key || method is ForecastMethod.Blend or ForecastMethod.Unspecified)
        .Select(pair => pair.Value);

    /// <summary>Each day's quantiles by every method that the model's committees allow.</summary>
    public Dictionary<ForecastMethod, float[][]> Forecast(Sample[] days, CancellationToken cancellation)
    {
        var forecasts = new Dictionary<ForecastMethod, float[][]>();
        foreach (var committee in parameters.Committees)
        {
            var (method, learner) = Learners.Single(pair => pair.Value.Name == committee.Learner);
            forecasts[method] = Mean([.. committee.Members.Select(one => Forecast(learner, one, days, cancellation))]);
            Array.ForEach(forecasts[method], quantiles => Calibration.Apply(committee.Shifts, quantiles));
        }

        if (forecasts.Count == Learners.Count)
        {
            forecasts[ForecastMethod.Blend] = Mean([.. forecasts.Values]);
        }

        forecasts[ForecastMethod.Climatology] =
            [.. days.Select(day => parameters.Seasons.For(day.Day).Quantiles.ToArray())];
        return forecasts;
    }

    /// <summary>One member's quantiles, before calibration.</summary>
    public float[][] Forecast(IQuantileLearner learner, Member member, Sample[] days, CancellationToken cancellation)
    {
        var forecasts = learner.Forecast(member, days, cancellation);
        foreach (var (day, quantiles) in days.Zip(forecasts))
        {
            for (var i = 0; i < quantiles.Length; i++)
            {
                quantiles[i] *= day.Ceilings[i / levels.Length];
            }

            Calibration.Tidy(quantiles, levels.Length);
        }

        return forecasts;
    }

    private static float[][] Mean(float[][][] forecasts) => [.. forecasts[0].Select((first, day) =>
    {
        var mean = new float[first.Length];
        Array.ForEach(forecasts, forecast => TensorPrimitives.Add(mean, forecast[day], mean));
        TensorPrimitives.Divide(mean, forecasts.Length, mean);
        return mean;
    })];
}
