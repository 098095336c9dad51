using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Routing;

namespace EnergyMesh.Probability.Engine.Bands;

/// <summary>
/// Finds an equicoordinate quantile c by Newton's method on log(-log P(c)), which is nearly straight both where P is
/// tiny and where it is nearly 1. Steps stay within the values of c known to be too small and too large.
/// </summary>
internal sealed class BandSearch
{
    private const int MostSteps = 60;

    /// <summary>Far from the quantile, a sample needs only an error of this share of the distance.</summary>
    private const double RoughShare = 0.02;

    /// <summary>The coverage of the pointwise band is for comparison only.</summary>
    private const double PointwiseError = 1e-3;

    /// <summary>A miss that rounding alone can explain.</summary>
    private const double LeastMiss = 1e-13;

    private readonly Moments moments;
    private readonly StandardProblem whole;
    private readonly double level;
    private readonly BandSides sides;
    private readonly RectangleOptions options;

    public BandSearch(Moments moments, StandardProblem whole, double level, BandSides sides, RectangleOptions options)
    {
        if (level is not (>= 0.001 and <= 0.999999))
        {
            throw Refusal.OfValue(GaussianInput.Level, null, level, "from 0.001 to 0.999999");
        }

        if (!Enum.IsDefined(sides))
        {
            throw Refusal.OfValue(GaussianInput.Sides, null, (int)sides, "both, lower or upper");
        }

        if (Array.TrueForAll(moments.Deviations, deviation => deviation == 0))
        {
            throw new GaussianInputException(GaussianInput.Covariance, null, "has no variance to make a band of");
        }

        ShardChecks.Whole(options);
        (this.moments, this.whole, this.level, this.sides) = (moments, whole, level, sides);
        this.options = options with { Gradient = true };

        // The recursion's grid is widest for the widest band.
        Router.GridFor(whole, options);
    }

    /// <summary>The nearer of the level's distances to 0 and 1.</summary>
    private double Margin => Math.Min(level, 1 - level);

    public SimultaneousBand Find(CancellationToken cancellation)
    {
        var alone = whole with { Correlation = Correlation.OfChain([]), Rectangle = [Interval.Everything] };
        var exactly = new RectangleOptions { Gradient = true };
        var pointwise = Search(1, (c, _) => Measure(alone with { Rectangle = [Side(c)] }, c, exactly, cancellation));

        var first = Evaluate(pointwise.Multiplier, PointwiseError, isExact: false, cancellation);
        var isSampled = first.Answer.Method == ProbabilityMethod.Genz;
        var found = Search(pointwise.Multiplier, (c, error) => Evaluate(c, error, !isSampled, cancellation));
        return new SimultaneousBand
        {
            Multiplier = found.Multiplier,
            MultiplierErrorBound = (Math.Abs(found.Value - level) + found.Error) / found.Slope,
            Lower = sides == BandSides.Upper ? [] : Limits(-found.Multiplier),
            Upper = sides == BandSides.Lower ? [] : Limits(found.Multiplier),
            Coverage = new RectangleProbability(found.Answer, moments),
            PointwiseMultiplier = pointwise.Multiplier,
            PointwiseCoverage = first.Value,
            Converged = found.Answer.Estimate.Converged && Hits(found),
        };
    }

    private Trial Search(double start, Func<double, double, Trial> evaluate)
    {
        var (low, high) = (sides == BandSides.Both ? 0 : double.NegativeInfinity, double.PositiveInfinity);
        var trial = evaluate(start, RoughShare * Margin);
        for (var step = 0; step < MostSteps && !(trial.IsFinal && Hits(trial)); step++)
        {
            var (c, log) = (trial.Multiplier, trial.Answer.Estimate.LogProbability);
            if (!Hits(trial))
            {
                (low, high) = trial.Value < level ? (c, high) : (low, c);
            }

            var newton = c - (Math.Log(log / Math.Log(level)) * log / trial.LogSlope);
            var reach = Math.Max(1, Math.Abs(c));
            var (least, most) = (Math.Max(low, c - reach), Math.Min(high, c + reach));
            var next = newton > least && newton < most ? newton : (least + most) / 2;

            // Newton's method squares the relative miss, and the next sample need be no better than that.
            var miss = Math.Min(1, Math.Abs(trial.Value - level) / Margin);
            trial = evaluate(next, RoughShare * Margin * miss * miss);
        }

        return trial;
    }

    private bool Hits(Trial trial) => Math.Abs(trial.Value - level) <= Math.Max(trial.Error, LeastMiss);

    private Trial Evaluate(double c, double usefulError, bool isExact, CancellationToken cancellation)
    {
        var wanted = options.HasTolerance
            ? level * options.AllowedRelativeError(Math.Log(level))
            : Math.Min(RectangleOptions.DefaultAbsoluteTolerance, Margin / 100);
        var accuracy = isExact
            ? options
            : options with { AbsoluteTolerance = Math.Max(wanted, usefulError), RelativeTolerance = null };
        Interval[] rectangle = [.. moments.Deviations.Select(scale => scale > 0 ? Side(c) : Interval.Everything)];
        var trial = Measure(whole with { Rectangle = rectangle }, c, accuracy, cancellation);
        var canImprove = !isExact && options.FixedSample is null && trial.Answer.Estimate.Converged;
        return trial with { IsFinal = !canImprove || trial.Error <= wanted };
    }

    private static Trial Measure(
        StandardProblem problem, double c, RectangleOptions options, CancellationToken cancellation) =>
        new(c, Router.Solve(problem, options, cancellation));

    private Interval Side(double c) => sides switch
    {
        BandSides.Both => new Interval(-c, c, 2 * c),
        BandSides.Lower => Interval.Everything with { Lower = -c },
        _ => Interval.Everything with { Upper = c },
    };

    private double[] Limits(double c) => [.. moments.Mean.Zip(moments.Deviations, (mean, scale) => mean + (c * scale))];

    private sealed record Trial(double Multiplier, Answer Answer)
    {
        /// <summary>Whether a closer look at this multiplier is neither wanted nor possible.</summary>
        public bool IsFinal { get; init; } = true;

        public double Value => Math.Exp(Answer.Estimate.LogProbability);

        public double Error => Value * Answer.Estimate.RelativeError;

        public double LogSlope => Answer.Estimate.LogGradient!.Upper.Sum() - Answer.Estimate.LogGradient.Lower.Sum();

        public double Slope => Math.Max(Value * LogSlope, 1e-300);
    }
}
