using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Says in the report what was trained, and what to know before trusting it.</summary>
internal static class TrainingVerdict
{
    // A fan that holds this much less than its levels promise is worth a warning.
    private const double NarrowFan = 0.1;

    public static string Name(ForecastMethod method) => method switch
    {
        ForecastMethod.Climatology => "Climatology",
        ForecastMethod.Forest => "Quantile regression forest",
        ForecastMethod.Lstm => "Quantile LSTM",
        ForecastMethod.Flow => "Affine autoregressive flow",
        _ => "Blend of forest, LSTM and flow",
    };

    public static void Write(ForecastTrainingStudy study, ForecastTrainingResult result)
    {
        var (report, model) = (result.Report, result.Model);
        var unfinished = result.TrainingCurves.Where(curve => curve.BestEpoch == study.MaxEpochs).ToList();
        report.Termination = unfinished.Count > 0 ? Termination.LimitReached : Termination.Converged;
        report.Method = Name(model.Method);
        report.Detail = $"Each of {model.DayCount} days was forecast by a model that had not learnt from it, in "
            + $"{study.FoldCount} folds. The final model learnt from all."
            + (study.Method == ForecastMethod.Unspecified
                ? " Its method was picked on those same days, which flatters its score a little."
                : "");
        report.Warnings.Add(unfinished.Select(curve =>
            $"The {curve.Network} was still improving after {study.MaxEpochs} epochs. Raise maxEpochs."));

        var held = result.Scores.Single(score => score.Method == model.Method).HeldShare();
        var promised = model.Levels[^1] - model.Levels[0];
        if (held < promised - NarrowFan)
        {
            report.Warnings.Add(
                $"The fan held {held:0%} of the held-out measurements instead of {promised:0%}, so a plan on it takes "
                    + "more risk than it says. More days and a higher memberCount calibrate it better.");
        }

        var climatology = result.Scores.Single(score => score.Method == ForecastMethod.Climatology);
        if (study.Method != ForecastMethod.Climatology && model.QuantileScore > 0.95 * climatology.QuantileScore)
        {
            report.Warnings.Add(
                "The weather improves on climatology by less than 5%. Check that it is for this site and these times.");
        }
    }
}
