using System.Text.RegularExpressions;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Has the Forecasting service model a history. A series that never changes needs no model.</summary>
internal sealed partial class HistoryFit(History history, Report report)
{
    private const int MaxVectorSeries = 60;
    private const int PeriodsPerVectorSeries = 15;
    private const int MaxWarmUp = 180;

    // The share of the variance that may be missing at the end of the warm-up.
    private const double Unsettled = 1e-3;

    private readonly PortfolioStudy study = history.Study;

    private readonly int[] varying =
    [
        .. Enumerable.Range(0, history.Series.Length)
            .Where(i => history.Series[i].Where(double.IsFinite).Distinct().Skip(1).Any()),
    ];

    /// <exception cref="InvalidInputException">The history is refused.</exception>
    public async Task ValidateAsync(ISeasonalFitter fitter, CancellationToken cancellation)
    {
        var request = Request();
        try
        {
            await fitter.ValidateAsync(request, cancellation);
        }
        catch (InvalidInputException refusal)
        {
            throw Translate(refusal);
        }
    }

    /// <exception cref="InvalidInputException">The history is refused.</exception>
    public async Task<Year> FitAsync(ISeasonalFitter fitter, CancellationToken cancellation)
    {
        var request = Request();
        try
        {
            return YearOf(await fitter.FitAsync(request, cancellation), cancellation);
        }
        catch (InvalidInputException refusal)
        {
            throw Translate(refusal);
        }
    }

    [GeneratedRegex(@"^series\[([0-9]+)\]")]
    private static partial Regex SeriesPath();

    private SeasonalFitStudy Request()
    {
        var violations = new Violations();
        _ = history.Series.Zip(history.Fields).All(series => violations.Require(
                CoversYear(series.First), series.Second, "must have whole days in at least eleven months of the year."))
            && violations.Require(varying.Length > 0, "history", "never changes, so every mix is as steady.");
        violations.ThrowIfAny();

        var complete = Enumerable.Range(0, history.Length)
            .Count(t => Array.TrueForAll(varying, i => !double.IsNaN(history.Series[i][t])));
        var choice = study.History.VectorAutoregression;
        var isVector = choice == Inclusion.Always || (choice == Inclusion.Unspecified
            && varying.Length <= MaxVectorSeries && complete >= PeriodsPerVectorSeries * varying.Length);
        if (choice == Inclusion.Unspecified)
        {
            report.Default("history.vectorAutoregression", isVector ? "INCLUSION_ALWAYS" : "INCLUSION_NEVER");
        }

        var series = varying.Select(
            i => new SeasonalSeries { Name = history.Names[i], Values = { history.Series[i] } });
        var request = new SeasonalFitStudy
        {
            PeriodHours = history.PeriodHours,
            HistoryStart = study.HistoryStart,
            Series = { series },
            HorizonPeriodCount = (int)Math.Round(history.PeriodsPerYear),
            HorizonDistribution = Inclusion.Never,
            VectorAutoregression = isVector,
        };
        if (study.History.HasOrder)
        {
            request.Order = study.History.Order;
        }

        return request;
    }

    private bool CoversYear(double[] values) => Enumerable.Range(0, values.Length)
        .Where(t => !double.IsNaN(values[t]))
        .DistinctBy(t => (int)(12 * (t + 0.5) / history.PeriodsPerYear) % 12)
        .Count() >= 11;

    private InvalidInputException Translate(InvalidInputException refusal) => new([
        .. refusal.Violations.Select(violation => violation with
        {
            Field = violation.Field switch
            {
                var path when SeriesPath().Match(path) is { Success: true } series =>
                    history.Fields[varying[int.Parse(series.Groups[1].Value)]],
                "periodHours" or "historyStart" => violation.Field,
                "order" => "history.order",
                _ => "history",
            },
        }),
    ]);

    private Year YearOf(SeasonalFitResult fit, CancellationToken cancellation)
    {
        if (!study.History.HasOrder)
        {
            report.Default("history.order", fit.Series.Max(series => series.Order));
        }

        // Capacity stands for decades, so the year does not depend on the history's last values.
        report.Warnings.Add(
            fit.Report.Warnings.Where(warning => !warning.StartsWith("The last value", StringComparison.Ordinal)));
        var places = history.Series.Select((_, i) => Array.IndexOf(varying, i)).ToArray();
        var constants = Array.ConvertAll(history.Series, values => Array.Find(values, double.IsFinite));
        var moments = fit.Annual.Distribution;
        var annual = new Moments(
            [.. places.Select((place, i) => place < 0 ? constants[i] : moments.Mean[place])],
            Rearranged.Matrices(moments.Dense.Values, varying.Length, places));
        if (study.Coverage != Coverage.Daily)
        {
            return new Year(annual);
        }

        var warmUp = (int)Math.Min(MaxWarmUp, Math.Ceiling(Math.Log(Unsettled) / Math.Log(fit.SpectralRadius) / 2));
        var dayCount = fit.Process.Series[0].Trend.Count;
        var process = Rearranged.Process(fit.Process, places, (i, fitted) => fitted is null
            ? new() { Trend = { Enumerable.Repeat(constants[i], warmUp + dayCount) } }
            : new() { Trend = { AfterWarmUp(fitted.Trend) }, Scale = { AfterWarmUp(fitted.Scale) } });
        return new Year(annual, process, warmUp, cancellation);

        IEnumerable<double> AfterWarmUp(IList<double> values) => values.TakeLast(warmUp).Concat(values);
    }
}
