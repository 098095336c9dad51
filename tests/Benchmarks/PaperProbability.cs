using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// The probability that a valley keeps its levels, from the Probability service. A partial derivative is a density
/// times the probability of the other levels, given that this one is at its limit (van Ackooij et al., theorem 0.6).
/// Those of one gradient are computed side by side, on all cores.
/// </summary>
internal sealed class PaperProbability
{
    private readonly ProbabilityService.ProbabilityServiceClient client;
    private readonly IList<LinearRow> rows;
    private readonly DenseCovariance covariance;
    private readonly DenseCovariance[] conditionals;
    private int callCount;

    public PaperProbability(
        ChanceConstrainedStudy study, ProbabilityService.ProbabilityServiceClient client, double tolerance)
    {
        (this.client, rows, Tolerance) = (client, study.ChanceConstraints.Single().Rows, tolerance);
        covariance = study.Uncertainty.Gaussian.Dense;
        Deviations = [.. Others(-1).Select(i => Math.Sqrt(Between(i, i)))];
        conditionals =
        [
            .. Others(-1).Select(given => new DenseCovariance
            {
                Values =
                {
                    from i in Others(given)
                    from j in Others(given)
                    select Between(i, j) - (Between(i, given) * Between(j, given) / Between(given, given)),
                },
            }),
        ];
    }

    public double Tolerance { get; }

    /// <summary>A shortcut: a limit whose density is below this share of the largest gets a derivative of 0.</summary>
    public double Negligible { get; init; }

    public double[] Deviations { get; }

    public int CallCount => callCount;

    public async Task<double> LogAsync(double[] levels) =>
        (await ComputeAsync(-1, levels, covariance)).LogProbability;

    public async Task<double[]> GradientAsync(double[] levels)
    {
        var sides = Others(-1)
            .SelectMany(i => new[] { Side(i, rows[i].Lower, 1), Side(i, rows[i].Upper, -1) })
            .ToList();
        var largest = sides.Max(side => Math.Abs(side.Slope) * Deviations[side.Row]);
        sides.RemoveAll(side => Math.Abs(side.Slope) * Deviations[side.Row] < Negligible * largest);
        var chances = new double[sides.Count];
        await Parallel.ForAsync(0, sides.Count, async (k, _) =>
        {
            var (given, limit, _) = sides[k];
            var shift = (limit - levels[given]) / Between(given, given);
            double[] mean = [.. Others(given).Select(i => levels[i] + (Between(i, given) * shift))];
            chances[k] = (await ComputeAsync(given, mean, conditionals[given])).Probability;
        });
        var gradient = new double[levels.Length];
        foreach (var (side, chance) in sides.Zip(chances))
        {
            gradient[side.Row] += side.Slope * chance;
        }

        return gradient;

        (int Row, double Limit, double Slope) Side(int i, double limit, int sign) =>
            (i, limit, sign * Normal.PDF(levels[i], Deviations[i], limit));
    }

    private IEnumerable<int> Others(int given) => Enumerable.Range(0, rows.Count).Where(i => i != given);

    private double Between(int i, int j) => covariance.Values[(i * rows.Count) + j];

    private async Task<RectangleProbabilityResult> ComputeAsync(int given, double[] mean, DenseCovariance dense)
    {
        Interlocked.Increment(ref callCount);
        var study = new RectangleProbabilityStudy
        {
            Distribution = new GaussianDistribution { Mean = { mean }, Dense = dense },
            Lower = { Others(given).Select(i => rows[i].Lower) },
            Upper = { Others(given).Select(i => rows[i].Upper) },
            AbsoluteTolerance = Tolerance,
        };
        return (await client.ComputeRectangleAsync(new() { Study = study })).Result;
    }
}
