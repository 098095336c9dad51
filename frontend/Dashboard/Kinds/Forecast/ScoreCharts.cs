using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.LayoutLib.YAxisLib;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.ForecastWords;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>How each method did on held-out days, as in figure 7 of Dumas et al.</summary>
internal static class ScoreCharts
{
    private static readonly string[] Dashes = ["longdash", "dot", "dashdot"];

    public static IEnumerable<Exhibit> Of(ForecastTrainingResult result) =>
        [Ranked(result), Reliability(result), Crps(result), .. Intraday(result.IntradayScores)];

    public static Chart Curve(TrainingCurve curve, int index)
    {
        var epochs = Enumerable.Range(1, curve.HeldOutLosses.Count).ToList();
        var kept = (curve.BestEpoch, curve.HeldOutLosses[curve.BestEpoch - 1]);
        return new Chart(
            $"curve-{index}",
            $"The {curve.Network}",
            $"It kept the weights of epoch {curve.BestEpoch} of {epochs.Count}.",
            Axes.Counting("Epoch", epochs.Count),
            Axes.Up("Loss", Axes.SmallAmounts))
        {
            Traces =
            [
                Traces.Line("Training days", curve.TrainingLosses, Ink.Given).Along(epochs),
                Traces.Line("Held-out days", curve.HeldOutLosses, Ink.Plan).Along(epochs),
                Traces.Points("Kept", [kept], Ink.Contrast, 9),
            ],
        };
    }

    private static Ranking Ranked(ForecastTrainingResult result) =>
        new("scores", "Quantile score by method", "Shorter is better. The model's method is in blue.")
        {
            Rows = [.. result.Scores.Select(score => new Ranking.Row(
                score.Method.Label(),
                Score(score.QuantileScore),
                $"CRPS {Score(score.Crps)}",
                score.QuantileScore,
                0,
                score.Method == result.Model.Method ? Ink.Plan : Ink.Given))],
        };

    private static Chart Reliability(ForecastTrainingResult result)
    {
        var levels = result.Model.Levels;
        return new Chart(
            "reliability",
            "Reliability",
            "How often the measurement was below each quantile. A true quantile lies on the diagonal.",
            Axes.Across("Level", Axes.Shares),
            Shares("Measurements below"))
        {
            Traces =
            [
                Traces.Line("Diagonal", [0, 1], Ink.Given).Along([0, 1]).Thin(),
                .. Lines(result, score => score.ObservedShares).Select(line => line.Along(levels)),
            ],
        };
    }

    private static Chart Crps(ForecastTrainingResult result)
    {
        var model = result.Model;
        var hours = Enumerable.Range(0, model.PeriodsPerDay()).Select(t => (t + 0.5) * model.PeriodHours).ToList();
        return new Chart(
            "crps",
            "CRPS by time of day",
            "The error of the whole distribution. For a point forecast it would be the mean absolute error.",
            Axes.Across($"Hours from {model.HistoryStart.ToDateTime():HH:mm} UTC"),
            Shares("CRPS"))
        {
            Traces = [.. Lines(result, score => score.CrpsByPeriod).Select(line => line.Along(hours))],
        };
    }

    private static IEnumerable<Chart> Intraday(IList<IntradayScore> scores)
    {
        const double MostHours = 6;
        var shown = scores.Where((score, i) => score.LeadHours <= MostHours || i < 2).ToList();
        if (shown.Count > 0)
        {
            yield return new Chart(
                "intraday-scores",
                "Intraday error by lead time",
                "Persistence repeats the last measurement.",
                Axes.Across("Lead time (h)"),
                Shares("RMSE"))
            {
                Traces =
                [
                    Line("Persistence", score => score.PersistenceRmse, Ink.Contrast).Dashed(),
                    Line("Day-ahead median", score => score.DayAheadRmse, Ink.Given),
                    Line("Encoder-decoder", score => score.ModelRmse, Ink.Plan),
                ],
            };
        }

        Scatter Line(string name, Func<IntradayScore, double> error, Ink ink) =>
            Traces.Line(name, shown.Select(error), ink).Along(shown.Select(score => score.LeadHours));
    }

    // The model's method comes last, so that it is drawn on top.
    private static IEnumerable<Scatter> Lines(ForecastTrainingResult result, Func<MethodScore, IEnumerable<double>> of)
    {
        var rivalCount = 0;
        foreach (var score in result.Scores.OrderBy(score => score.Method == result.Model.Method))
        {
            var name = score.Method.Label();
            yield return score.Method == result.Model.Method ? Traces.Line(name, of(score), Ink.Plan)
                : score.Method == ForecastMethod.Climatology ? Traces.Line(name, of(score), Ink.Contrast).Dashed()
                : Traces.Line(name, of(score), Ink.Given).Thin().Dashed(Dashes[rivalCount++ % Dashes.Length]);
        }
    }

    private static YAxis Shares(string title)
    {
        var axis = Axes.Up(title, Axes.Shares);
        axis.RangeMode = RangeModeEnum.ToZero;
        return axis;
    }
}
