using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Checks the field <c>uncertainty</c>. Whether a covariance is definite shows when it is factored.</summary>
internal static class UncertaintyValidation
{
    public const int MaxQuantityCount = 2_000;
    public const int MaxScenarioCount = 10_000;

    private const string Names = "uncertainty.names";

    private static readonly Interval Deviation = new(0, 1e15, OpenBelow: true);
    private static readonly Interval Correlation = Interval.Between(-1, 1);

    public static void Check(Uncertainty? uncertainty, Violations violations)
    {
        if (uncertainty is null or { KnowledgeCase: Uncertainty.KnowledgeOneofCase.None })
        {
            violations.Add("uncertainty", "must have names, and one of gaussian, scenarios and ranges.");
            return;
        }

        var count = uncertainty.Names.Count;
        if (!violations.Require(
            count is > 0 and <= MaxQuantityCount, Names, $"has {count}; it must have from 1 to {MaxQuantityCount:N0}."))
        {
            return;
        }

        ChanceValidation.CheckNames(violations, uncertainty.Names, i => $"{Names}[{i}]");
        _ = uncertainty switch
        {
            { Gaussian: { } gaussian } => CheckGaussian(gaussian, count, violations),
            { Scenarios: { } data } => CheckScenarios(data.Scenarios, count, violations),
            _ => CheckRanges(uncertainty.Ranges, count, violations),
        };
    }

    private static bool CheckGaussian(GaussianDistribution gaussian, int count, Violations violations)
    {
        const string Path = "uncertainty.gaussian";
        var hasMean = violations.Series($"{Path}.mean", gaussian.Mean, ChanceValidation.Moderate, Names, count);
        return hasMean && gaussian switch
        {
            { Dense.Values: { } values } =>
                Sized($"{Path}.dense.values", values, count * count, new(-1e30, 1e30))
                && CheckSymmetry($"{Path}.dense.values", values, count, violations),
            { Autoregressive: { } process } =>
                violations.Number($"{Path}.autoregressive.standardDeviation", process.StandardDeviation, Deviation)
                && violations.RequiredNumber(
                    $"{Path}.autoregressive.correlation", process.HasCorrelation, process.Correlation, Correlation),
            { Markov: { } chain } =>
                Sized($"{Path}.markov.standardDeviations", chain.StandardDeviations, count, Deviation)
                && Sized($"{Path}.markov.correlations", chain.Correlations, count - 1, Correlation),
            _ => violations.Require(
                false, Path, "has no covariance; it must have one of dense, autoregressive and markov."),
        };

        bool Sized(string field, IReadOnlyList<double> values, int size, Interval allowed) =>
            violations.Require(
                values.Count == size, field, $"has {values.Count} values; for {count} names it must have {size}.")
            && violations.Numbers(field, values, allowed);
    }

    private static bool CheckSymmetry(string field, RepeatedField<double> values, int count, Violations violations)
    {
        for (var i = 0; i < count; i++)
        {
            var variance = values[(i * count) + i];
            if (variance < 0)
            {
                return violations.Number($"{field}[{(i * count) + i}]", variance, Interval.NonNegative);
            }

            for (var j = 0; j < i; j++)
            {
                var (below, above) = ((i * count) + j, (j * count) + i);
                if (Math.Abs(values[below] - values[above]) > 1e-10 * Math.Sqrt(variance * values[(j * count) + j]))
                {
                    var mirror = $"is {values[below]}; by symmetry it must be {values[above]}, like {field}[{above}].";
                    violations.Add($"{field}[{below}]", mirror);
                    return false;
                }
            }
        }

        return true;
    }

    private static bool CheckScenarios(RepeatedField<DataScenario> scenarios, int count, Violations violations)
    {
        const string Path = "uncertainty.scenarios.scenarios";
        var total = scenarios.Sum(scenario => scenario.Probability);
        var isWeighted = scenarios.Any(scenario => scenario.HasProbability);
        return violations.Require(
                scenarios.Count is > 0 and <= MaxScenarioCount,
                Path,
                $"has {scenarios.Count:N0}; it must have from 1 to {MaxScenarioCount:N0}.")
            && scenarios.Index().All(entry => CheckScenario($"{Path}[{entry.Index}]", entry.Item))
            && violations.Require(
                !isWeighted || Math.Abs(total - 1) <= 1e-6, Path, $"has probabilities that add up to {total}, not 1.");

        bool CheckScenario(string path, DataScenario scenario) =>
            violations.Series($"{path}.values", scenario.Values, ChanceValidation.Moderate, Names, count)
            && (!isWeighted || violations.RequiredNumber(
                $"{path}.probability", scenario.HasProbability, scenario.Probability, new(0, 1)));
    }

    private static bool CheckRanges(RangeData ranges, int count, Violations violations)
    {
        const string Path = "uncertainty.ranges";
        return violations.Series($"{Path}.mean", ranges.Mean, ChanceValidation.Moderate, Names, count)
            && violations.Series($"{Path}.min", ranges.Min, ChanceValidation.Moderate, Names, count)
            && violations.Series($"{Path}.max", ranges.Max, ChanceValidation.Moderate, Names, count)
            && Enumerable.Range(0, count).All(IsOrdered);

        bool IsOrdered(int i)
        {
            var aboveMin = new Interval(ranges.Min[i], double.PositiveInfinity) { LowerField = $"{Path}.min[{i}]" };
            var between = aboveMin with { Upper = ranges.Max[i], UpperField = $"{Path}.max[{i}]" };
            return violations.Number($"{Path}.max[{i}]", ranges.Max[i], aboveMin)
                && violations.Number($"{Path}.mean[{i}]", ranges.Mean[i], between);
        }
    }
}
