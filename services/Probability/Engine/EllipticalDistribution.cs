using EnergyMesh.Probability.Engine.Bands;
using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Routing;
using EnergyMesh.Probability.Engine.Sampling;

namespace EnergyMesh.Probability.Engine;

/// <summary>
/// A <see cref="Gaussian"/> or <see cref="MultivariateT"/> vector X. It is checked and factorised once, and is safe to
/// share between threads. Every method throws <see cref="GaussianInputException"/> for an argument that is not
/// allowed. A limit may be infinite, and an empty span means that all on its side are.
/// </summary>
public abstract class EllipticalDistribution
{
    private protected static readonly RectangleOptions Defaults = new();

    private readonly double? degreesOfFreedom;

    private protected EllipticalDistribution(Moments moments, double? degreesOfFreedom)
    {
        Moments = moments;
        this.degreesOfFreedom = degreesOfFreedom;
    }

    /// <summary>The number of components.</summary>
    public int Dimension => Moments.Dimension;

    /// <summary>The mean of each component. For a t, its centre.</summary>
    public ReadOnlySpan<double> Mean => Moments.Mean;

    /// <summary>The standard deviation of each component. For a t, its scale.</summary>
    public ReadOnlySpan<double> StandardDeviations => Moments.Deviations;

    private protected Moments Moments { get; }

    /// <summary>Computes P(lower ≤ X ≤ upper).</summary>
    public RectangleProbability Probability(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        RectangleOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= Defaults;
        return new RectangleProbability(Router.Solve(Prepare(lower, upper, options), options, cancellation), Moments);
    }

    /// <summary>Refuses what <see cref="Probability"/> would refuse, and integrates nothing.</summary>
    public void Validate(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RectangleOptions? options = null) =>
        Router.GridFor(Prepare(lower, upper, options ?? Defaults), options ?? Defaults);

    /// <summary>
    /// Merges the <see cref="RectangleProbability.Tallies"/> of all shards of one integration, in any order, into the
    /// value, error bound and gradients of a single call.
    /// </summary>
    public RectangleProbability Merge(IEnumerable<ShiftTally> tallies)
    {
        ShiftTally[] all = [.. tallies.OrderBy(tally => tally.Shift)];
        ShardChecks.Tallies(all, Dimension);
        return new RectangleProbability(new Answer(GenzMethod.Merge(all, Dimension), ProbabilityMethod.Genz), Moments);
    }

    /// <summary>Finds the multiple of the standard deviations that all components keep at once.</summary>
    /// <param name="level">The probability that they do.</param>
    /// <param name="sides">Which limits the band has.</param>
    /// <param name="options">The accuracy of that probability.</param>
    /// <param name="cancellation">Stops the search.</param>
    public SimultaneousBand Band(
        double level,
        BandSides sides = BandSides.Both,
        RectangleOptions? options = null,
        CancellationToken cancellation = default) =>
        PrepareBand(level, sides, options ?? Defaults).Find(cancellation);

    /// <summary>Refuses what <see cref="Band"/> would refuse, and integrates nothing.</summary>
    public void ValidateBand(double level, BandSides sides = BandSides.Both, RectangleOptions? options = null) =>
        PrepareBand(level, sides, options ?? Defaults);

    /// <summary>Draws independent vectors. A longer sample with the same seed begins with the shorter one.</summary>
    public Draws Sample(int count, uint seed = 0, CancellationToken cancellation = default) =>
        SampleWithin([], [], count, seed, cancellation);

    /// <summary>Draws independent vectors from exactly the distribution of X given lower ≤ X ≤ upper.</summary>
    public Draws SampleWithin(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int count,
        uint seed = 0,
        CancellationToken cancellation = default)
    {
        var sampler = new BoxSampler(Moments, Prepare(lower, upper, Defaults), count, seed, cancellation);
        return sampler.Draw(lower, upper, cancellation);
    }

    /// <summary>
    /// The vector A X, whose rectangles are polyhedra of X. A is given row after row, and may have more rows than
    /// columns. Derivatives in the mean and the covariance remain those in X's.
    /// </summary>
    public abstract EllipticalDistribution Transform(
        ReadOnlySpan<double> rows, CancellationToken cancellation = default);

    private protected StandardProblem Prepare(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, RectangleOptions options)
    {
        RectangleChecks.Limits(lower, upper, Dimension);
        var isChain = Moments.Correlation.Neighbours is not null;
        RectangleChecks.Options(options, Dimension, isChain, isGaussian: degreesOfFreedom is null);
        ShardChecks.Options(options);
        if (degreesOfFreedom is not null)
        {
            RectangleChecks.WithinReach(GaussianInput.Lower, lower, Moments);
            RectangleChecks.WithinReach(GaussianInput.Upper, upper, Moments);
        }

        var rectangle = StandardRectangle.Of(lower, upper, Moments.Mean, Moments.Deviations, Moments.MeanRounding);
        return new StandardProblem(Moments.Correlation, rectangle, degreesOfFreedom);
    }

    private BandSearch PrepareBand(double level, BandSides sides, RectangleOptions options) =>
        new(Moments, Prepare([], [], options), level, sides, options);
}
