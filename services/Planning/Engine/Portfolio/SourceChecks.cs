using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Checks the moments, the history or the process of a study whose assets are valid.</summary>
internal sealed class SourceChecks(PortfolioStudy study, Violations violations)
{
    private const int MaxDays = 366;
    private const int MaxRegions = 100;
    private const int MaxOrder = 10;
    private const int MaxVectorSeries = 60;

    // Room for a plant's own consumption and for a fitted trend, but not for percentages or MW.
    private static readonly Interval Factor = new(-0.5, 1.5);
    private static readonly Interval Demand = new(-1e9, 1e9);

    private readonly int assetCount = study.Assets.Count;
    private readonly bool isDaily = study.Coverage == Coverage.Daily;

    public void Check(CancellationToken cancellation)
    {
        if (study.Distribution is { } moments)
        {
            CheckMoments(moments);
        }
        else if (study.History is { } history)
        {
            CheckHistory(history);
        }
        else if (violations.Require(
            study.Process is not null, "history", "is missing; give it, or a distribution, or a process."))
        {
            CheckProcess(study.Process!, cancellation);
        }
    }

    private void CheckMoments(PortfolioMoments moments)
    {
        const string Matrix = "distribution.dense.values";
        var (k, values) = (assetCount + 1, moments.Dense?.Values ?? []);
        violations.Require(!isDaily, "coverage", "is daily, which yearly moments cannot tell. Give a history instead.");
        _ = violations.Require(
                moments.Mean.Count == k,
                "distribution.mean",
                $"has {moments.Mean.Count} values; it must have {k}: one for each asset, and then the demand.")
            && moments.Mean.Index().All(mean =>
                violations.Number($"distribution.mean[{mean.Index}]", mean.Item, Allowed(mean.Index)));
        _ = violations.Covariance(Matrix, values, k) && Enumerable.Range(0, k).All(i => violations.Number(
            $"{Matrix}[{(i * k) + i}]", values[(i * k) + i], new Interval(0, Math.Pow(Allowed(i).Upper, 2))));
    }

    private void CheckHistory(PortfolioHistory history)
    {
        var (hours, regions) = (study.PeriodHours, history.DemandMw.Count);
        var hasPeriod = violations.Number("periodHours", hours, new Interval(0.0166, isDaily ? 24 : 744))
            && violations.Require(
                hours >= 24 || Measurements.WholeRatio(24, hours) is not null,
                "periodHours",
                $"is {hours}; a period shorter than a day must divide it.");
        violations.Number("history.order", history.Order, new Interval(0, MaxOrder));
        var (choice, choiceField) = (history.VectorAutoregression, "history.vectorAutoregression");
        violations.Require(Enum.IsDefined(choice), choiceField, $"is {choice}, which is no known choice.");
        violations.Require(
            choice != Inclusion.Always || assetCount < MaxVectorSeries,
            choiceField,
            $"allows at most {MaxVectorSeries - 1} assets, but there are {assetCount}.");

        var places = SeriesMatch.InHistory(study, violations);
        var hasDemand = violations.Require(
            regions is > 0 and <= MaxRegions,
            "history.demandMw",
            $"has {regions} series; it must have 1 to {MaxRegions}.");
        if (places is null || !hasDemand || !hasPeriod)
        {
            return;
        }

        var leader = $"history.capacityFactors[{places[0]}].values";
        var length = history.CapacityFactors[places[0]].Values.Count;
        _ = places.All(i => Measured($"history.capacityFactors[{i}]", history.CapacityFactors[i], Factor))
            && history.DemandMw.Index().All(one => Measured($"history.demandMw[{one.Index}]", one.Item, Demand))
            && violations.Dated("", study.HistoryStart, length * hours);

        bool Measured(string path, SeasonalSeries series, Interval allowed) =>
            violations.Measured($"{path}.values", series.Values, allowed) && violations.Require(
                series.Values.Count == length,
                $"{path}.values",
                $"has length {series.Values.Count}, but {leader} has length {length}; they must be the same.");
    }

    private void CheckProcess(AutoregressiveProcess process, CancellationToken cancellation)
    {
        var (k, days) = (process.Series.Count, process.Series.FirstOrDefault()?.Trend.Count ?? 0);
        var isValid = violations.Require(
                !isDaily || days <= MaxDays,
                "process.series[0].trend",
                $"has {days} periods; for daily coverage the most is {MaxDays}.")
            && violations.Require(
                process.Coefficients.Count <= (long)MaxOrder * k * k,
                "process.coefficients",
                $"has {process.Coefficients.Count} values; the most is {MaxOrder} lags of {(long)k * k}.")
            && violations.Process("process", process);
        if (!isValid || SeriesMatch.InProcess(study, violations) is not { } places)
        {
            return;
        }

        var deviations = new Autoregression(process).StandardDeviations(cancellation);
        foreach (var (i, place) in places.Index())
        {
            var (path, allowed) = ($"process.series[{place}]", Allowed(i));
            _ = violations.Numbers($"{path}.trend", process.Series[place].Trend, allowed) && violations.Require(
                deviations[place].Max() <= allowed.Upper,
                $"{path}.scale",
                $"leads to a standard deviation of {deviations[place].Max():G3}; the most is {allowed.Upper}.");
        }
    }

    private Interval Allowed(int component) => component < assetCount ? Factor : Demand;
}
