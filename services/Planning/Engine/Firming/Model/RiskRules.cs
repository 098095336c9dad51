using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Turns a planner's risk parameters into paths. The forecast is tidy, and has the levels needed.</summary>
internal static class RiskRules
{
    // Keeps the ratio of two forecasts moderate where both are near zero.
    private const double DuskShare = 0.02;

    /// <summary>The levels that rule (22) reads.</summary>
    public static IReadOnlyList<double> DepthLevels { get; } = [0.1, 0.2, 0.3, 0.4, 0.5];

    public static double[] Path(DeterministicPlanner planner, GenerationForecast forecast, double capacityKw) =>
        planner.HasQuantile ? forecast.At(planner.Quantile)
        : planner.HasQuantileDepth ? LowPath(forecast, planner.QuantileDepth)
        : planner.HasBlendedQuantile ? Blend(forecast, planner.BlendedQuantile, capacityKw)
        : [.. forecast.Point()!];

    public static UncertaintySet Set(RobustPlanner planner, GenerationForecast forecast, double capacityKw) => new(
        forecast.At(0.5),
        planner.HasQuantileDepth ? LowPath(forecast, planner.QuantileDepth) : forecast.At(planner.Quantile),
        planner.HasBudgetDepth ? Budget(forecast, planner.BudgetDepth * capacityKw) : planner.Budget);

    /// <summary>Two forecasts err less together than either alone, so the point forecast moves the quantile.</summary>
    private static double[] Blend(GenerationForecast forecast, double level, double capacityKw)
    {
        var below = forecast.Quantiles.Last(quantile => quantile.Level <= level);
        var above = forecast.Quantiles.First(quantile => quantile.Level >= level);
        var share = above.Level > below.Level ? (level - below.Level) / (above.Level - below.Level) : 0;
        var point = forecast.Point()!;
        return [.. forecast.At(0.5).Select((median, t) =>
        {
            var scale = 1 + ((point[t] - median) / (2 * (median + (DuskShare * capacityKw))));
            return Math.Min(capacityKw, scale * double.Lerp(below.ValuesKw[t], above.ValuesKw[t], share));
        })];
    }

    /// <summary>Rule (22): one level lower for each of 0.2, 0.3 and 0.4 that lies deep below the median.</summary>
    private static double[] LowPath(GenerationForecast forecast, double depth)
    {
        var levels = DepthLevels.Select(level => forecast.At(level)).ToArray();
        return [.. levels[4].Select((median, t) =>
        {
            var deepCount = levels[1..4].Count(level => median - level[t] > depth * (median - levels[0][t]));
            return levels[3 - deepCount][t];
        })];
    }

    /// <summary>Rule (23).</summary>
    private static int Budget(GenerationForecast forecast, double depthKw) =>
        forecast.At(0.5).Zip(forecast.At(0.1), (median, lowest) => median - lowest).Count(spread => spread > depthKw);

    private static double[] At(this GenerationForecast forecast, double level) => [.. forecast.Level(level)!.ValuesKw];
}
