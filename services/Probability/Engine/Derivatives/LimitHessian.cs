using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Quadrature;
using EnergyMesh.Probability.Engine.Routing;

namespace EnergyMesh.Probability.Engine.Derivatives;

/// <summary>
/// Second derivatives in the limits, in standard units and divided by the probability. Limit i is component i's
/// lower one, and limit n + i its upper one.
/// </summary>
/// <remarks>
/// The first derivative in a limit z of component i is ±φ(z) F, where F is the probability of the others given
/// X[i] = z. So one gradient of F gives a whole row. Moving z moves φ, and the others' means by their correlations:
///     ∂²P/∂z² = -z ∂P/∂z - Σ r[i, j] (∂²P/∂z∂lower[j] + ∂²P/∂z∂upper[j]).
/// This is van Ackooij's lemma 0.7, which prints the variance squared, and signs for the upper limit only.
/// </remarks>
internal sealed class LimitHessian
{
    /// <summary>The terms of two limits closer than this cancel to noise.</summary>
    private const double LeastWidth = 1e-6;

    /// <summary>The rows share this many times the default sample.</summary>
    private const int SampleBudget = 4;

    private const double LoosestTolerance = 0.01;
    private const double MostLogSlope = 300;

    private readonly int n;
    private readonly double[,] ratios;
    private readonly double[] slopes;

    public LimitHessian(StandardProblem problem, Answer whole, RectangleOptions options, CancellationToken cancellation)
    {
        n = problem.Dimension;
        (ratios, slopes) = (new double[2 * n, 2 * n], new double[2 * n]);
        var logProbability = whole.Estimate.LogProbability;
        var limits = FiniteLimits(problem);
        foreach (var (index, z) in double.IsFinite(logProbability) ? limits : [])
        {
            var given = new Conditional(problem, index % n, z);
            var rest = n == 1
                ? Estimate.Exact(1, 0, options)
                : Router.Solve(given.Problem, OptionsGiven(index % n, z), cancellation).Estimate;
            Converged &= rest.Converged;
            var logSlope = QuadratureMethod.LogDensity(z) + rest.LogProbability - logProbability;
            slopes[index] = (index < n ? -1 : 1) * Math.Exp(Math.Min(logSlope, MostLogSlope));
            FillRow(index, z, given, rest.LogGradient!);
        }

        RectangleOptions OptionsGiven(int component, double z)
        {
            var budget = SampleBudget * (long)RectangleOptions.DefaultMaxSampleCount(n) / limits.Count;
            var most = Math.Min(budget, options.MaxSampleCount ?? RectangleOptions.DefaultMaxSampleCount(n));
            var absolute = options.HasTolerance ? options.AbsoluteTolerance : RectangleOptions.DefaultAbsoluteTolerance;
            return options with
            {
                Method = options.Method == ProbabilityMethod.Genz ? ProbabilityMethod.Genz : ProbabilityMethod.Auto,
                MaxSampleCount = (int)Math.Max(most, SampleSizes.Least),
                FixedSample = options.FixedSample is { } sample ? Without(sample, component) : null,

                // An error in F is multiplied by φ(z).
                AbsoluteTolerance = whole.Method == ProbabilityMethod.Genz && absolute is { } error
                    ? Math.Max(error, Math.Min(LoosestTolerance, error * Math.Exp(-QuadratureMethod.LogDensity(z))))
                    : options.AbsoluteTolerance,
            };
        }
    }

    /// <summary>Whether every conditional probability met the tolerance.</summary>
    public bool Converged { get; } = true;

    /// <summary>Each entry is found twice, once from either limit.</summary>
    public double this[int p, int q] => (ratios[p, q] + ratios[q, p]) / 2;

    public static void Check(StandardProblem problem, RectangleOptions options, GaussianInput input)
    {
        ShardChecks.Whole(options);
        if (problem.Dimension > Gaussian.MaxHessianDimension)
        {
            var reason = $"cannot have second derivatives for {problem.Dimension} components or rows; " +
                $"the most is {Gaussian.MaxHessianDimension}";
            throw new GaussianInputException(input, null, reason);
        }

        if (Array.FindIndex(problem.Rectangle, side => side.Width is > 0 and < LeastWidth) is >= 0 and var narrow)
        {
            var reason = $"is within {LeastWidth} standard deviations of its lower limit, too close for second " +
                "derivatives";
            throw new GaussianInputException(GaussianInput.Upper, narrow, reason);
        }

        var most = SampleSizes.Most(problem.Dimension) / Math.Max(1, FiniteLimits(problem).Count);
        if (options.FixedSample is { SampleCount: var count } && count > most)
        {
            var allowed = $"at most {most} for second derivatives, which take one sample for each limit";
            throw Refusal.OfValue(GaussianInput.SampleCount, null, count, allowed);
        }
    }

    /// <summary>∂² log P: the ratio less the product of the slopes that it was built from.</summary>
    public double OfLogarithm(int p, int q) => this[p, q] - (slopes[p] * slopes[q]);

    /// <summary>∂²P/∂mean[i]∂mean[j] over P. A mean moves both limits of its component the other way.</summary>
    public double InMeans(int i, int j) => this[i, j] + this[i, n + j] + this[n + i, j] + this[n + i, n + j];

    private static List<(int Index, double Z)> FiniteLimits(StandardProblem problem) =>
    [
        .. problem.Rectangle.Select(side => side.Lower).Concat(problem.Rectangle.Select(side => side.Upper))
            .Index()
            .Where(limit => double.IsFinite(limit.Item)),
    ];

    private static FixedSample Without(FixedSample sample, int component) => new(
        sample.SampleCount,
        sample.Tilt is { Count: > 0 }
            ? null
            : sample.Order?.Where(other => other != component).Select(j => j > component ? j - 1 : j).ToArray());

    private void FillRow(int index, double z, Conditional given, LimitGradient gradient)
    {
        ratios[index, index] = -z * slopes[index];
        foreach (var (k, j) in given.Components.Index().Where(other => given.Deviations[other.Index] > 0))
        {
            ratios[index, j] = slopes[index] * gradient.Lower[k] / given.Deviations[k];
            ratios[index, n + j] = slopes[index] * gradient.Upper[k] / given.Deviations[k];
            ratios[index, index] -= given.Slopes[k] * (ratios[index, j] + ratios[index, n + j]);
        }
    }
}
