using EnergyMesh.Probability.Engine.Derivatives;
using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Routing;

namespace EnergyMesh.Probability.Engine;

/// <summary>A multivariate Gaussian vector X.</summary>
public sealed class Gaussian : EllipticalDistribution
{
    /// <summary>The most components in a dense matrix, and for Genz's method.</summary>
    public const int MaxDenseDimension = 2_000;

    /// <summary>The most components in a Markov chain.</summary>
    public const int MaxMarkovDimension = 100_000;

    /// <summary>The most components or rows for second derivatives, which cost one gradient for each limit.</summary>
    public const int MaxHessianDimension = 200;

    private Gaussian(Moments moments)
        : base(moments, degreesOfFreedom: null)
    {
    }

    /// <summary>Whether the components, in their given order, form a Markov chain.</summary>
    public bool IsMarkov => Moments.Correlation.Neighbours is not null;

    /// <summary>A Gaussian with any symmetric, positive semidefinite covariance, given row after row.</summary>
    public static Gaussian Dense(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        DistributionChecks.Mean(mean, MaxDenseDimension);
        var (deviations, matrix) = CovarianceMatrix.Standardise(covariance, mean.Length);
        var correlation = Correlation.OfMatrix(matrix, mean.Length);
        var factor = correlation.Neighbours is { } neighbours
            ? Factor.OfChain(neighbours)
            : CovarianceMatrix.Factorise(matrix, mean.Length);
        return new Gaussian(new Moments(mean.ToArray(), deviations, correlation, factor));
    }

    /// <summary>A stationary AR(1) process: Cov(X[i], X[j]) = standardDeviation² × correlation^|i - j|.</summary>
    public static Gaussian Autoregressive(ReadOnlySpan<double> mean, double standardDeviation, double correlation)
    {
        DistributionChecks.Mean(mean, MaxMarkovDimension);
        DistributionChecks.StandardDeviation(standardDeviation);
        DistributionChecks.Correlation(correlation);
        var neighbours = Enumerable.Repeat(correlation, mean.Length - 1).ToArray();
        var deviations = Enumerable.Repeat(standardDeviation, mean.Length).ToArray();
        return new Gaussian(Moments.OfChain(mean, deviations, neighbours));
    }

    /// <summary>A Markov chain in which X[i] and X[i + 1] have the correlation correlations[i].</summary>
    public static Gaussian Markov(
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardDeviations,
        ReadOnlySpan<double> correlations)
    {
        DistributionChecks.Mean(mean, MaxMarkovDimension);
        DistributionChecks.Chain(standardDeviations, correlations, mean.Length);
        return new Gaussian(Moments.OfChain(mean, standardDeviations.ToArray(), correlations.ToArray()));
    }

    /// <summary>The t distribution that has this mean as its centre and this covariance as its shape.</summary>
    public MultivariateT ToStudentT(double degreesOfFreedom) => new(Moments, degreesOfFreedom);

    public override Gaussian Transform(ReadOnlySpan<double> rows, CancellationToken cancellation = default) =>
        new(Moments.Transform(DistributionChecks.Rows(rows, Dimension), cancellation));

    /// <summary>Computes P(lower ≤ X ≤ upper) with its Hessian and all gradients, the covariance's too.</summary>
    public RectangleCurvature Curvature(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        RectangleOptions? options = null,
        CancellationToken cancellation = default)
    {
        options = (options ?? Defaults) with { Gradient = true };
        var problem = PrepareCurvature(lower, upper, options);
        var answer = Router.Solve(problem, options, cancellation);
        var hessian = new LimitHessian(problem, answer, options, cancellation);
        return new RectangleCurvature(new RectangleProbability(answer, Moments), hessian, Moments);
    }

    /// <summary>Refuses what <see cref="Curvature"/> would refuse, and integrates nothing.</summary>
    public void ValidateCurvature(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RectangleOptions? options = null) =>
        Router.GridFor(PrepareCurvature(lower, upper, options ?? Defaults), options ?? Defaults);

    /// <summary>Computes P(lower ≤ A(X) x ≤ upper), and on request its gradient in the decision x.</summary>
    /// <param name="terms">The entries of A that are not 0. Terms in one place add up.</param>
    /// <param name="decision">x.</param>
    /// <param name="lower">One limit for each row of A.</param>
    /// <param name="upper">One limit for each row of A.</param>
    /// <param name="options">The accuracy, and whether to compute the gradient.</param>
    /// <param name="cancellation">Stops the computation.</param>
    public RandomMatrixProbability RandomMatrix(
        ReadOnlySpan<MatrixTerm> terms,
        ReadOnlySpan<double> decision,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        RectangleOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= Defaults;
        var product = new MatrixProduct(Moments, terms, decision, Math.Max(lower.Length, upper.Length), cancellation);
        var problem = new Gaussian(product.Moments).Prepare(lower, upper, options);
        if (options.Gradient)
        {
            LimitHessian.Check(problem, options, GaussianInput.Terms);
        }

        var answer = Router.Solve(problem, options, cancellation);
        var probability = new RectangleProbability(answer, product.Moments);
        var hessian = options.Gradient ? new LimitHessian(problem, answer, options, cancellation) : null;
        var logGradient = hessian is null ? [] : product.LogGradient(probability, hessian);
        return new RandomMatrixProbability(probability, logGradient, hessian?.Converged ?? true);
    }

    private StandardProblem PrepareCurvature(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RectangleOptions options)
    {
        var problem = Prepare(lower, upper, options);
        LimitHessian.Check(problem, options, GaussianInput.Hessian);
        RectangleCurvature.Check(Moments);
        return problem;
    }
}
