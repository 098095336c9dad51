using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.Traces.ScatterLib.LineLib;

namespace EnergyMesh.Dashboard.Kinds;

internal static class SeasonalFitCharts
{
    private const int MostSeries = 6;
    private const int MostCorrelated = 40;
    private const int MostPeriods = 2000;
    private const double Quantile95 = 1.6448536269514722;

    public static IEnumerable<ChartGroup> Of(Study study, StudyResult result)
    {
        var fit = result.SeasonalFit;
        var shown = Enumerable.Range(0, Math.Min(MostSeries, fit.Series.Count)).ToList();
        var more = fit.Series.Count > MostSeries ? $" The tables have all {fit.Series.Count} series." : "";
        return
        [
            new(
                "The outlook",
                $"The model starts from the last values, and returns to the trend.{more}",
                [.. shown.Select(i => Outlook(study, result, i))]),
            new(
                "Does the model fit?",
                "A good model leaves no correlation in the departures from the trend, so its bars are near 0.",
                [.. shown.Select(i => Autocorrelation(fit.Series[i], i))]),
            new("Together", "", fit.Series.Count is > 1 and <= MostCorrelated ? [Correlation(fit)] : []),
        ];
    }

    private static Chart Outlook(Study study, StudyResult result, int index)
    {
        var fit = result.SeasonalFit.Series[index];
        var earlier = Math.Min(fit.RecentTrend.Count, Math.Max(90, 2 * fit.Mean.Count));
        var time = new TimeAxis(FitWords.Horizon(study, result, earlier, MostPeriods));
        double[] trend = [.. fit.RecentTrend.TakeLast(earlier), .. result.SeasonalFit.Process.Series[index].Trend];
        var range = Traces.Band("90% range", Ahead(-Quantile95), Ahead(Quantile95), Ink.Plan.Faded(0.2));
        Array.ForEach(range, edge => edge.Line.Shape = ShapeEnum.Linear);
        return new Chart(
            $"outlook-{index}",
            fit.Name,
            $"The last {Words.Count(earlier, "period")} of the history, and those ahead.",
            time.Create(),
            Axes.Up("In the history's unit", Axes.SmallAmounts))
        {
            Traces =
            [
                .. range,
                Traces.Line("Measured", study.SeasonalFit.Series[index].Values.TakeLast(earlier), Ink.Given).Thin(),
                Traces.Line("Trend", trend.Take(MostPeriods), Ink.Contrast).Thin(),
                Traces.Line("Expected", Ahead(0), Ink.Plan),
            ],
        };

        double[] Ahead(double deviations) =>
        [
            .. Enumerable.Repeat(double.NaN, earlier)
                .Concat(fit.Mean.Zip(fit.StandardDeviation, (mean, spread) => mean + (deviations * spread)))
                .Take(MostPeriods),
        ];
    }

    private static Chart Autocorrelation(SeasonalSeriesFit fit, int index)
    {
        var found = fit.Diagnostics;
        var lags = Enumerable.Range(1, found.ResidualAutocorrelation.Count).ToList();
        return new Chart(
            $"autocorrelation-{index}",
            fit.Name,
            $"With {Words.Count(fit.Order, "lag")}. Chance alone gives bars of up to about "
                + $"{2 / Math.Sqrt(fit.ValueCount):G2}.",
            Axes.Counting("Periods apart", lags.Count),
            Axes.Up("Correlation"))
        {
            Traces =
            [
                Traces.Line("Departures", found.ResidualAutocorrelation, Ink.Contrast).Along(lags),
                Traces.Bars("Left by the model", lags, found.InnovationAutocorrelation, Ink.Plan),
            ],
        };
    }

    private static HeatMap Correlation(SeasonalFitResult fit)
    {
        var (names, values) = (fit.Series.Select(series => series.Name).ToList(), fit.Process.InnovationCovariance);
        return new HeatMap("correlation", "Correlation", "Of the surprises that two series have in the same period.")
        {
            RowTitle = "Series",
            ColumnTitle = "",
            Columns = names,
            Rows = [.. names.Select((name, i) => (name, Row(i)))],
        };

        IReadOnlyList<HeatMap.Cell?> Row(int i) =>
        [
            .. from j in Enumerable.Range(0, names.Count)
               let value = Entry(i, j) / Math.Sqrt(Entry(i, i) * Entry(j, j))
               let shade = (value < 0 ? Ink.Contrast : Ink.Plan).Faded(Math.Round(0.6 * Math.Abs(value), 3))
               select new HeatMap.Cell(Words.Fixed(value, 2), $"{names[i]} and {names[j]}", shade, IsBest: false),
        ];

        double Entry(int i, int j) => values[(i * names.Count) + j];
    }
}
