using EnergyMesh.Forecasting.V1;
using EnergyMesh.Probability.V1;
using static EnergyMesh.Studies.FitWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class SeasonalFitTables
{
    public static Table[] Of(SeasonalFitResult fit, Timeline horizon) => fit.Annual is { } annual
        ? [Series(fit.Series), Annual([.. fit.Series], annual.Distribution), Outlook(fit, horizon)]
        : [Series(fit.Series), Outlook(fit, horizon)];

    private static Table Series(IList<SeasonalSeriesFit> series) => new("series", "The model of each series",
    [
        Names(series),
        Column.Texts("trend", "Trend follows", series.Select(Trend)),
        Column.Numbers("explained_share", "Explained", series.Select(one => one.ExplainedShare), Percent),
        Column.Numbers("order", "Lags", series.Select(one => (double)one.Order), order => $"{order}"),
        Diagnostic(series, "white_noise_p_value", "White noise, p", one => one.WhiteNoisePValue),
        Diagnostic(series, "skewness", "Skewness", one => one.Skewness),
        Diagnostic(series, "excess_kurtosis", "Excess kurtosis", one => one.ExcessKurtosis),
    ]);

    private static Table Annual(List<SeasonalSeriesFit> series, GaussianDistribution years) => new(
        "annual",
        "Yearly means",
        [
            Names(series),
            Column.Numbers("mean", "Mean", years.Mean, Significant),
            Column.Numbers(
                "standard_deviation",
                "Standard deviation",
                series.Select((_, i) => Math.Sqrt(years.Dense.Values[(i * series.Count) + i])),
                Significant),
        ]);

    private static Table Outlook(SeasonalFitResult fit, Timeline horizon)
    {
        var periods = fit.Series.SelectMany(_ => Enumerable.Range(0, horizon.PeriodCount));
        var deviations = fit.Series.SelectMany(series => series.StandardDeviation);
        return new Table("horizon", "The periods ahead",
        [
            Names(fit.Series.SelectMany(series => series.Mean.Select(_ => series))),
            horizon.HasClock
                ? Column.Times("start", "Start", periods.Select(period => horizon.TimeAt(period)!.Value))
                : Column.Numbers("start_hour", "Start (h)", periods.Select(horizon.HoursAt), hours => $"{hours:0.##}"),
            Column.Numbers("trend", "Trend", fit.Process.Series.SelectMany(series => series.Trend), Significant),
            Column.Numbers("mean", "Expected", fit.Series.SelectMany(series => series.Mean), Significant),
            Column.Numbers("standard_deviation", "Standard deviation", deviations, Significant),
        ]);
    }

    private static Column Names(IEnumerable<SeasonalSeriesFit> rows) =>
        Column.Texts("series", "Series", rows.Select(series => series.Name));

    private static Column Diagnostic(
        IList<SeasonalSeriesFit> series, string name, string heading, Func<ResidualDiagnostics, double> figure) =>
        Column.Numbers(name, heading, series.Select(one => figure(one.Diagnostics)), value => Fixed(value, 2));

    private static string Trend(SeasonalSeriesFit series)
    {
        (bool IsThere, string Name)[] parts =
        [
            (series.YearlyHarmonicCount > 0, "year"),
            (series.HasWeeklyProfile, "week"),
            (series.HasDailyProfile, "day"),
            (series.DriftPerYear != 0, $"a drift of {Significant(series.DriftPerYear)} a year"),
        ];
        return string.Join(", ", parts.Where(part => part.IsThere).Select(part => part.Name).DefaultIfEmpty("a level"));
    }
}
