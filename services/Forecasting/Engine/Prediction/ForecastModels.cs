using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A model as it is stored: what it is for, and what it has learnt.</summary>
public sealed record TrainedModel(ForecastModel Model, ModelParameters Parameters);

internal static class ForecastModels
{
    public static int PeriodCount(this ForecastModel model) => (int)Math.Round(24 / model.PeriodHours);

    /// <summary>A share of capacity in kW, to six digits of the capacity, which is all that it is good for.</summary>
    public static double Kw(this ForecastModel model, float share)
    {
        var decimals = Math.Clamp(5 - (int)Math.Floor(Math.Log10(model.CapacityKw)), 0, 15);
        return Math.Min(Math.Round(share * model.CapacityKw, decimals), model.CapacityKw);
    }

    /// <summary>Days of quantiles, one after the other. A day that is null becomes NaN.</summary>
    /// <exception cref="SolverException">A quantile is not a number, crosses another, or is out of range.</exception>
    public static GenerationForecast ToForecast(this ForecastModel model, IEnumerable<float[]?> days)
    {
        var forecast = new GenerationForecast();
        forecast.Quantiles.Add(model.Levels.Select(level => new Quantile { Level = level }));
        var levelCount = model.Levels.Count;
        foreach (var day in days)
        {
            for (var i = 0; i < model.PeriodCount() * levelCount; i++)
            {
                if (day is not null && !(day[i] <= 1 && day[i] >= (i % levelCount == 0 ? 0 : day[i - 1])))
                {
                    throw new SolverException("The forecast's quantiles are not in order between 0 and capacity.");
                }

                forecast.Quantiles[i % levelCount].ValuesKw.Add(day is null ? double.NaN : model.Kw(day[i]));
            }
        }

        return forecast;
    }
}
