using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.FitWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class SeasonalFitKind() : StudyKind(Study.KindOneofCase.SeasonalFit, "Seasonal fit")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, fit) = (study.SeasonalFit, result.SeasonalFit);
        var (order, first) = (fit.Series.Max(series => series.Order), fit.Series[0]);
        var (least, most) = (fit.Series.Min(one => one.ExplainedShare), fit.Series.Max(one => one.ExplainedShare));
        var explained = Percent(least) == Percent(most) ? Percent(most) : $"{Percent(least)} to {Percent(most)}";
        var horizon = Span(first.Mean.Count * asked.PeriodHours);
        var outlook = fit.Series.Count == 1
            ? $" Over the next {horizon}, expect {Significant(first.Mean.Average())} on average, where "
                + $"{Significant(fit.Process.Series[0].Trend.Average())} is usual."
            : "";
        var headline = $"The calendar explains {explained} of the variation in "
            + $"{(fit.Series.Count == 1 ? "this" : $"these {fit.Series.Count}")} series. {Memory(asked, fit)}{outlook}";
        Figure[] figures =
        [
            new(
                "Model",
                $"{(asked.VectorAutoregression ? "VAR" : "AR")}({order})",
                asked.HasOrder ? "of the order asked for" : "the order that the history supports"),
            new("History", Span(asked.Series[0].Values.Count * asked.PeriodHours), Gaps(asked, fit)),
            new("Horizon", horizon, "given the last values"),
            fit.Annual is { } annual
                ? new(
                    "Annual moments",
                    Count(annual.YearCount, "year"),
                    $"{Percent(annual.Shrinkage)} of the covariance is from the model")
                : new("Annual moments", "none", "they need a whole year of each series"),
        ];
        return new Summary(headline, figures, SeasonalFitTables.Of(fit, Horizon(study, result)), fit.Report);
    }

    private static string Memory(SeasonalFitStudy study, SeasonalFitResult fit) => fit.SpectralRadius > 0
        ? "The most lasting departures from it fade by half in "
            + $"{Span(Math.Max(1, Math.Log(0.5, fit.SpectralRadius)) * study.PeriodHours)}."
        : "Departures from it are taken as independent from period to period.";

    private static string Gaps(SeasonalFitStudy study, SeasonalFitResult fit) =>
        study.Series.Sum(one => one.Values.Count) - fit.Series.Sum(one => one.ValueCount) is > 0 and var gaps
            ? $"with {Count(gaps, "missing value")}"
            : "without gaps";

    private static string Span(double hours) => hours switch
    {
        < 1 => Count((int)Math.Round(hours * 60), "minute"),
        < 48 => Count((int)Math.Round(hours), "hour"),
        < 1000 * 24 => Count((int)Math.Round(hours / 24), "day"),
        _ => Count((int)Math.Round(hours / 8766), "year"),
    };
}
