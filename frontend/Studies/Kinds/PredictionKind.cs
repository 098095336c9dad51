using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.ForecastWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class PredictionKind() : StudyKind(Study.KindOneofCase.Prediction, "Forecast")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var prediction = result.Prediction;
        var model = prediction.Model;
        var (sentences, figures) = (new List<string>(), new List<Figure>());
        if (prediction.IntradayKw.Count > 0)
        {
            var first = prediction.IntradayFirstPeriod;
            var from = model.TimelineFrom(prediction.IntradayStart, prediction.IntradayKw.Count, study).Label(first);
            var energy = $"{Amount(prediction.IntradayKw.Skip(first).Sum() * model.PeriodHours)} kWh";
            sentences.Add($"The rest of the measured day should bring {energy}.");
            figures.Add(new("Rest of the day", energy, $"from {from}"));
        }

        if (prediction.Forecast is { } forecast)
        {
            var (energy, span) = model.Outlook(forecast);
            var from = model.TimelineFrom(prediction.ForecastStart, 1, study).Label(0);
            sentences.Add($"Over {span} from {from}, the median forecast adds up to {energy}.");
            figures.Add(new("Median forecast", energy, $"over {span}"));
            figures.Add(new("Its peak", $"{Amount(forecast.Point()!.Max())} kW", $"of {Amount(model.CapacityKw)} kW"));
        }

        figures.Add(new("The model's score", Score(model.QuantileScore), "of capacity, on held-out days"));
        return new Summary(
            string.Join(' ', sentences), figures, [.. ForecastTables.Of(study, prediction)], prediction.Report);
    }
}
