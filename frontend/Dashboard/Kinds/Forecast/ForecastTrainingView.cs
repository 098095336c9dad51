using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Components.Models;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class ForecastTrainingView : KindView
{
    public override Study.KindOneofCase Case => Study.KindOneofCase.ForecastTraining;

    public override string Name => "forecast-training";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "What will my plant generate tomorrow?";

    public override string Answer =>
        "Give its history and the weather forecasts. You get quantiles for the days ahead, a stored model, and its "
        + "scores on days that it has not seen.";

    public override IReadOnlyList<FormSection> Form => ForecastForms.Training;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var training = result.ForecastTraining;
        var heldOut = new Custom(
            "held-out",
            "Held-out days",
            "Each day as it was forecast by a model that had not learnt from it.",
            typeof(HeldOutWeeks))
        {
            IsWide = true,
            Parameters = { [nameof(HeldOutWeeks.Weeks)] = new HeldOutCharts(study, training) },
        };
        var ahead = FanCharts.Ahead(study, training.Model, training.Forecast, training.ForecastStart);
        return
        [
            new("The forecast", "", [.. ahead]),
            new("How good it is", "Errors are shares of capacity.", [heldOut, .. ScoreCharts.Of(training)]),
            new("Training", "", [.. training.TrainingCurves.Select(ScoreCharts.Curve)]),
        ];
    }

    public override IEnumerable<Handover> Handovers(Study study, StudyResult result)
    {
        var training = result.ForecastTraining;
        if (training.Forecast is not null)
        {
            yield return ForecastHandovers.ToPlan(study, training.Model, training.Forecast, training.ForecastStart);
        }

        yield return ForecastHandovers.ToBacktest(training.Model, training.HeldOut);
        if (training.Model.Id != "")
        {
            yield return ForecastHandovers.ToPrediction(training.Model);
        }
    }
}
