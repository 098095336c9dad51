using EnergyMesh.Forecasting.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Contracts;

/// <summary>The rules for a <see cref="GenerationForecast"/>, which every service that takes one applies.</summary>
public static class Forecasts
{
    private const int MaxLevels = 99;
    private const double LevelRounding = 1e-9;

    /// <summary>Generation as a meter or a model gives it, which may be a little below zero.</summary>
    public static Interval Generation { get; } = new(-1e9, 1e9);

    /// <summary>Checks a forecast that must be as long as the list named <paramref name="leader"/>.</summary>
    public static void Forecast(
        this Violations violations, string field, GenerationForecast? forecast, string leader, int count)
    {
        if (forecast is null || forecast.Quantiles.Count + forecast.PointKw.Count == 0)
        {
            violations.Add(field, "is missing; it must have quantiles or a pointKw.");
            return;
        }

        if (forecast.PointKw.Count > 0)
        {
            violations.Series($"{field}.pointKw", forecast.PointKw, Generation, leader, count);
        }

        var fits = forecast.Quantiles.Count <= MaxLevels;
        violations.Require(fits, $"{field}.quantiles", $"has more than {MaxLevels} levels.");
        foreach (var (i, quantile) in forecast.Quantiles.Take(MaxLevels).Index())
        {
            var path = $"{field}.quantiles[{i}]";
            violations.Series($"{path}.valuesKw", quantile.ValuesKw, Generation, leader, count);
            if (violations.Number($"{path}.level", quantile.Level, Interval.Between(0, 1))
                && !ReferenceEquals(forecast.Level(quantile.Level), quantile))
            {
                violations.Add($"{path}.level", $"is {quantile.Level}, which an earlier quantile has too.");
            }
        }
    }

    /// <summary>Checks that a forecast has the level which <paramref name="user"/> needs.</summary>
    public static bool HasLevel(
        this Violations violations, string field, GenerationForecast forecast, double level, string user)
    {
        var levels = string.Join(", ", forecast.Quantiles.Take(12).Select(quantile => quantile.Level));
        return violations.Require(
            forecast.Level(level) is not null,
            $"{field}.quantiles",
            $"has no level {level}, which {user} needs; it has {(levels.Length > 0 ? levels : "none")}.");
    }

    public static Quantile? Level(this GenerationForecast forecast, double level) =>
        forecast.Quantiles.FirstOrDefault(quantile => Math.Abs(quantile.Level - level) < LevelRounding);

    /// <summary>The point forecast, or else the median, or else null.</summary>
    public static IReadOnlyList<double>? Point(this GenerationForecast forecast) =>
        forecast.PointKw.Count > 0 ? forecast.PointKw : forecast.Level(0.5)?.ValuesKw;

    /// <summary>The share of measurements that a fan held. A result of release 0.1.0 has no coverage.</summary>
    public static double HeldShare(this MethodScore score) =>
        score.HasCoverage ? score.Coverage : score.ObservedShares[^1] - score.ObservedShares[0];

    /// <summary>A copy of a valid forecast by rising level, without crossings, and between zero and capacity.</summary>
    public static GenerationForecast Tidy(
        this GenerationForecast forecast, double capacityKw, ICollection<string> warnings)
    {
        var tidy = new GenerationForecast
        {
            Quantiles = { forecast.Quantiles.OrderBy(quantile => quantile.Level).Select(quantile => quantile.Clone()) },
            PointKw = { forecast.PointKw },
        };
        if (SortCrossings(tidy.Quantiles) is > 0 and var crossed)
        {
            warnings.Add($"The forecast's quantiles cross in {crossed} of its periods, and were sorted.");
        }

        var cut = 0;
        foreach (var values in tidy.Quantiles.Select(quantile => quantile.ValuesKw).Append(tidy.PointKw))
        {
            for (var t = 0; t < values.Count; t++)
            {
                cut += values[t] < 0 || values[t] > capacityKw ? 1 : 0;
                values[t] = Math.Clamp(values[t], 0, capacityKw);
            }
        }

        if (cut > 0)
        {
            warnings.Add($"The forecast is outside 0 to {capacityKw} kW in {cut} of its values, which were cut.");
        }

        return tidy;
    }

    private static int SortCrossings(RepeatedField<Quantile> quantiles)
    {
        var (column, crossed) = (new double[quantiles.Count], 0);
        for (var t = 0; t < quantiles.FirstOrDefault()?.ValuesKw.Count; t++)
        {
            var crosses = false;
            for (var k = 0; k < column.Length; k++)
            {
                column[k] = quantiles[k].ValuesKw[t];
                crosses |= k > 0 && column[k] < column[k - 1];
            }

            if (crosses)
            {
                crossed++;
                Array.Sort(column);
                for (var k = 0; k < column.Length; k++)
                {
                    quantiles[k].ValuesKw[t] = column[k];
                }
            }
        }

        return crossed;
    }
}
