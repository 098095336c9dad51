using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>Generation that a replay can send as its measurements.</summary>
/// <param name="Key">What settings call it.</param>
/// <param name="Label">What the user calls it.</param>
/// <param name="AvailableKw">One value for each period, or null if the user pastes them.</param>
internal sealed record ReplaySource(string Key, string Label, IReadOnlyList<double>? AvailableKw)
{
    private static readonly double[] RoundLevels = [0.1, 0.3, 0.7, 0.9];

    public static List<ReplaySource> For(SessionSetup day, FirmingPlanResult? plan)
    {
        List<ReplaySource> sources = [];
        if (day.Forecast.Level(0.5) is { } median)
        {
            sources.Add(new("median", "Median", median.ValuesKw));
        }

        if (day.Forecast.PointKw.Count > 0)
        {
            sources.Add(new("point", "Point forecast", day.Forecast.PointKw));
        }

        // The quantiles nearest to a few round levels: a forecast may have ninety-nine.
        var others = day.Forecast.Quantiles.Where(quantile => quantile != day.Forecast.Level(0.5)).ToList();
        sources.AddRange(RoundLevels
            .SelectMany(level => others.OrderBy(quantile => Math.Abs(quantile.Level - level)).Take(1))
            .Distinct()
            .Select(one => new ReplaySource($"{one.Level}", $"{Words.Percent(one.Level)} quantile", one.ValuesKw)));
        if (plan?.WorstCase is { } worst)
        {
            sources.Add(new("worst", "Worst path", worst.AvailableKw));
        }

        return [.. sources, new("pasted", "My measurements", null)];
    }

    /// <summary>One measurement for each period. NaN is a missing one, and one number stands for all.</summary>
    /// <exception cref="InvalidInputException">The text cannot be read, or has another length.</exception>
    public static double[] Read(string pasted, int periodCount)
    {
        if (string.IsNullOrWhiteSpace(pasted))
        {
            throw new InvalidInputException("", $"is empty; paste {Words.Count(periodCount, "value")}.");
        }

        var values = NumberText.Read(PastedCells.Split(PastedCells.Whole(pasted)), hasGaps: true);
        return values.Length == periodCount ? values
            : values is [var constant] ? [.. Enumerable.Repeat(constant, periodCount)]
            : throw new InvalidInputException(
                "", $"has {values.Length:N0} values; the day has {Words.Count(periodCount, "period")}.");
    }
}
