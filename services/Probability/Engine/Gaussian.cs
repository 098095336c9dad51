using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Markov;

namespace EnergyMesh.Probability.Engine;

/// <summary>A multivariate Gaussian vector X. It is immutable, and safe to share between threads.</summary>
public sealed class Gaussian
{
    /// <summary>The most components in a dense matrix, and for Genz's method.</summary>
    public const int MaxDenseDimension = 2_000;

    /// <summary>The most components in a Markov chain.</summary>
    public const int MaxMarkovDimension = 100_000;

    private static readonly RectangleOptions Defaults = new();

    private readonly double[] mean;
    private readonly double[] deviations;
    private readonly Correlation correlation;

    private Gaussian(ReadOnlySpan<double> mean, double[] deviations, Correlation correlation)
    {
        this.mean = mean.ToArray();
        this.deviations = deviations;
        this.correlation = correlation;
    }

    /// <summary>The number of components.</summary>
    public int Dimension => mean.Length;

    /// <summary>Whether the components, in their given order, form a Markov chain.</summary>
    public bool IsMarkov => correlation.Neighbours is not null;

    /// <summary>A Gaussian with any symmetric, positive definite covariance matrix, given row after row.</summary>
    /// <exception cref="GaussianInputException">An argument is not allowed.</exception>
    public static Gaussian Dense(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        DistributionChecks.Mean(mean, MaxDenseDimension);
        var (deviations, matrix) = CovarianceMatrix.Standardise(covariance, mean.Length);
        var correlation = Correlation.OfMatrix(matrix, mean.Length);
        if (correlation.Neighbours is null)
        {
            CovarianceMatrix.CheckPositiveDefinite(matrix, mean.Length);
        }

        return new Gaussian(mean, deviations, correlation);
    }

    /// <summary>A stationary AR(1) process: Cov(X[i], X[j]) = standardDeviation² × correlation^|i - j|.</summary>
    /// <exception cref="GaussianInputException">An argument is not allowed.</exception>
    public static Gaussian Autoregressive(ReadOnlySpan<double> mean, double standardDeviation, double correlation)
    {
        DistributionChecks.Mean(mean, MaxMarkovDimension);
        DistributionChecks.StandardDeviation(standardDeviation);
        DistributionChecks.Correlation(correlation);
        var neighbours = Enumerable.Repeat(correlation, mean.Length - 1).ToArray();
        var deviations = Enumerable.Repeat(standardDeviation, mean.Length).ToArray();
        return new Gaussian(mean, deviations, Correlation.OfChain(neighbours));
    }

    /// <summary>A Markov chain in which X[i] and X[i + 1] have the correlation correlations[i].</summary>
    /// <exception cref="GaussianInputException">An argument is not allowed.</exception>
    public static Gaussian Markov(
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardDeviations,
        ReadOnlySpan<double> correlations)
    {
        DistributionChecks.Mean(mean, MaxMarkovDimension);
        DistributionChecks.Chain(standardDeviations, correlations, mean.Length);
        return new Gaussian(mean, standardDeviations.ToArray(), Correlation.OfChain(correlations.ToArray()));
    }

    /// <summary>Computes P(lower ≤ X ≤ upper). A limit may be infinite, and an empty span means all are.</summary>
    /// <exception cref="GaussianInputException">An argument is not allowed.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public RectangleProbability Probability(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        RectangleOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= Defaults;
        var (rectangle, grid) = Prepare(lower, upper, options);
        cancellation.ThrowIfCancellationRequested();

        var method = grid is null ? ProbabilityMethod.Genz : ProbabilityMethod.Markov;
        var estimate = grid is null
            ? GenzMethod.Integrate(correlation, rectangle, options, cancellation)
            : MarkovMethod.Integrate(grid, options, cancellation);
        return new RectangleProbability(estimate, method, deviations);
    }

    /// <summary>Refuses what <see cref="Probability"/> would refuse, and integrates nothing.</summary>
    /// <exception cref="GaussianInputException">An argument is not allowed.</exception>
    public void Validate(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RectangleOptions? options = null) =>
        Prepare(lower, upper, options ?? Defaults);

    /// <summary>Checks the input and picks the method: the recursion if there is a grid for it.</summary>
    private (Interval[] Rectangle, ChainGrid? Grid) Prepare(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        RectangleOptions options)
    {
        RectangleChecks.Limits(lower, upper, Dimension);
        RectangleChecks.Options(options, Dimension, IsMarkov);
        var rectangle = StandardRectangle.Of(lower, upper, mean, deviations);
        if (options.Method == ProbabilityMethod.Genz || correlation.Neighbours is not { } neighbours)
        {
            return (rectangle, null);
        }

        var grid = new ChainGrid(neighbours, rectangle, Resolution.For(options, Dimension));
        if (grid.IsPractical)
        {
            return (rectangle, grid);
        }

        return options.Method == ProbabilityMethod.Auto && Dimension <= MaxDenseDimension
            ? (rectangle, null)
            : throw DistributionChecks.TooStronglyCorrelated(neighbours);
    }
}
