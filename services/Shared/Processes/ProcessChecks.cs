using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Processes;

public static class ProcessChecks
{
    public const int MaxSeries = 100;
    public const int MaxPeriods = 100_000;
    public const int MaxOrder = 200;
    public const int MaxValues = 1_000_000;

    /// <summary>The most multiplications in one path: periods × order × series².</summary>
    public const double MaxPathWork = 2e9;

    private const double Largest = 1e30;
    private static readonly Interval Value = new(-Largest, Largest);

    /// <summary>Checks the process in <paramref name="field"/>, and says whether it passed.</summary>
    public static bool Process(this Violations violations, string field, AutoregressiveProcess? process) =>
        violations.Require(process is not null, field, "is missing; it describes the random series.")
        && CheckSizes(violations, field, process!)
        && CheckSeries(violations, field, process!)
        && violations.Numbers($"{field}.coefficients", process!.Coefficients, new Interval(-1e9, 1e9))
        && violations.Covariance($"{field}.innovationCovariance", process.InnovationCovariance, process.Series.Count)
        && violations.Require(
            new Autoregression(process).Sample(seed: 0, index: 0).All(path => path.All(Value.Contains)),
            $"{field}.coefficients",
            $"make the process explode: a path passes {Largest} within the horizon.");

    /// <summary>Checks that the values are a symmetric, positive semidefinite k by k matrix.</summary>
    public static bool Covariance(this Violations violations, string field, IReadOnlyList<double> values, int k)
    {
        if (!violations.Require(values.Count == k * k, field, $"has {values.Count} values; it must have {k * k}.")
            || !violations.Numbers(field, values, Value))
        {
            return false;
        }

        for (var i = 0; i < k; i++)
        {
            if (!violations.Number($"{field}[{(i * k) + i}]", values[(i * k) + i], Interval.NonNegative))
            {
                return false;
            }

            for (var j = 0; j < i; j++)
            {
                var (entry, mirror) = (values[(i * k) + j], values[(j * k) + i]);
                if (Math.Abs(entry - mirror) > 1e-9 * Math.Sqrt(values[(i * k) + i] * values[(j * k) + j]))
                {
                    violations.Add($"{field}[{(i * k) + j}]", $"is {entry}, but its mirror image is {mirror}.");
                    return false;
                }
            }
        }

        return violations.Require(
            CovarianceRoot.Of(values, k) is not null,
            field,
            "is not positive semidefinite: some mix of the series would have a negative variance.");
    }

    private static bool CheckSizes(Violations violations, string field, AutoregressiveProcess process)
    {
        var k = process.Series.Count;
        if (k is 0 or > MaxSeries)
        {
            violations.Add($"{field}.series", $"has {k} series; it must have 1 to {MaxSeries}.");
            return false;
        }

        var (periods, count) = (process.Series[0].Trend.Count, process.Coefficients.Count);
        var most = (int)Math.Min(Math.Min(MaxPeriods, MaxValues / k), MaxPathWork / Math.Max(1, count));
        return violations.Require(
                count % (k * k) == 0 && count <= MaxOrder * k * k,
                $"{field}.coefficients",
                $"has {count} values; it must have {k * k} for each lag, and at most {MaxOrder} lags.")
            && violations.Require(
                periods > 0 && periods <= most,
                $"{field}.series[0].trend",
                $"has {periods} periods; a process of this size must have 1 to {most}.");
    }

    private static bool CheckSeries(Violations violations, string field, AutoregressiveProcess process)
    {
        var (leader, periods) = ($"{field}.series[0].trend", process.Series[0].Trend.Count);
        var order = process.Coefficients.Count / process.Series.Count / process.Series.Count;
        var passed = true;
        foreach (var (i, series) in process.Series.Index())
        {
            var (path, lags) = ($"{field}.series[{i}]", series.LastResiduals.Count);
            passed &= violations.Series($"{path}.trend", series.Trend, Value, leader, periods);
            passed &= series.Scale.Count == 0
                || violations.Series($"{path}.scale", series.Scale, Value with { Lower = 0 }, leader, periods);
            passed &= violations.Numbers($"{path}.lastResiduals", series.LastResiduals, Value);
            passed &= violations.Require(
                lags == 0 || lags == order,
                $"{path}.lastResiduals",
                $"has {lags} values; it must have none, or one for each of the {order} lags.");
        }

        return passed;
    }
}
