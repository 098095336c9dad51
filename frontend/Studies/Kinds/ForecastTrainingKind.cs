using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.ForecastWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class ForecastTrainingKind() : StudyKind(Study.KindOneofCase.ForecastTraining, "Forecast training")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var training = result.ForecastTraining;
        var model = training.Model;
        var own = training.Scores.Single(score => score.Method == model.Method);
        var baseline = training.Scores.Single(score => score.Method == ForecastMethod.Climatology);
        var headline = $"On {Count(model.DayCount, "held-out day")}, {Subject(model.Method)} has a quantile score of "
            + $"{Score(own.QuantileScore)} of capacity{Gain(own, baseline)}."
            + (model.Id == "" ? "" : $" It is stored as {model.Id}.");
        List<Figure> figures =
        [
            new("Quantile score", Score(own.QuantileScore), $"climatology has {Score(baseline.QuantileScore)}"),
            new("CRPS", Score(own.Crps), $"climatology has {Score(baseline.Crps)}"),
            new(
                "Within the fan",
                Percent(own.HeldShare()),
                $"of measurements; it should hold {Percent(model.Levels[^1] - model.Levels[0])}"),
        ];
        if (training.Forecast is not null)
        {
            var (energy, span) = model.Outlook(training.Forecast);
            figures.Add(new("Median forecast", energy, $"over {span}"));
        }

        return new Summary(headline, figures, [.. ForecastTables.Of(study, training)], training.Report);
    }

    private static string Subject(ForecastMethod method) => method switch
    {
        ForecastMethod.Climatology => "climatology",
        ForecastMethod.Lstm => "the LSTM",
        _ => $"the {method.Label().ToLowerInvariant()}",
    };

    private static string Gain(MethodScore own, MethodScore baseline) =>
        own.Method == baseline.Method ? ""
        : own.QuantileScore >= baseline.QuantileScore ? ", which is no better than climatology"
        : $", which is {Percent(1 - (own.QuantileScore / baseline.QuantileScore))} better than climatology";
}
