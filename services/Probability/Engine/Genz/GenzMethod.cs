namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Genz's separation of variables, integrated with randomly shifted lattices.</summary>
internal static class GenzMethod
{
    /// <summary>A larger relative bound comes from a few heavy points, and says little about those not drawn.</summary>
    private const double TrustedRelativeError = 0.25;

    /// <summary>An estimate that is not trusted grows to this many points, even if it meets the tolerance.</summary>
    private const int SearchSampleCount = 1 << 18;

    /// <summary>A sample that has found nothing gives up at this size.</summary>
    private const int EmptySampleCount = 1 << 22;

    /// <summary>For a t distribution, the correlation is that of its shape matrix.</summary>
    public static Estimate Integrate(
        Correlation correlation,
        Interval[] rectangle,
        RectangleOptions options,
        CancellationToken cancellation,
        double degreesOfFreedom = double.PositiveInfinity)
    {
        var isEmpty = StandardRectangle.IsEmpty(rectangle);
        if (isEmpty || !Array.Exists(rectangle, limits => limits.IsBounded))
        {
            return Exact(isEmpty ? 0 : 1, rectangle.Length, options);
        }

        var planner = new Planner(correlation, rectangle, degreesOfFreedom, options, cancellation);
        var (first, last) = SampleSizes.For(options, rectangle.Length);
        var estimate = options.FixedSample is { } sample
            ? planner.ForFixedSample(sample)?.GrowTo(last).Estimate
            : planner.ForTolerance(first, last) is { } sampler ? Refine(sampler, last, options) : null;
        return estimate ?? Exact(0, rectangle.Length, options);
    }

    /// <summary>From the tallies of all the shards of a sample, the estimate that one call would have given.</summary>
    public static Estimate Merge(IEnumerable<ShiftTally> tallies, int dimension)
    {
        ShiftTally[] shifts = [.. tallies.OrderBy(tally => tally.Shift)];
        return shifts[0].SampleCount > 0
            ? Shifts.Combine(shifts, dimension, isSingle: false, leastProbability: 0, hasCliff: false)
            : Estimate.Exact(shifts[0].Sum, dimension, new() { Gradient = shifts[0].Upper.Length > 0 });
    }

    /// <summary>Doubles the sample until it meets a tolerance, or can do no better.</summary>
    private static Estimate Refine(Sampler sampler, int last, RectangleOptions options)
    {
        while (true)
        {
            var estimate = sampler.Estimate;
            var (error, count) = (estimate.RelativeError, estimate.SampleCount);
            var allowed = options.AllowedRelativeError(estimate.LogProbability);
            var isZero = double.IsNegativeInfinity(estimate.LogProbability);
            var isMet = !isZero && error <= allowed;
            var isStuck = sampler.Rounding > allowed && error < 2 * sampler.Rounding;
            var isDone = isZero ? count >= EmptySampleCount
                : isMet ? error <= TrustedRelativeError || count >= SearchSampleCount
                : isStuck;
            if (isDone || count >= last)
            {
                return estimate with { Converged = isMet };
            }

            sampler.GrowTo(2 * count);
        }
    }

    /// <summary>A probability that needs no sample. Its tallies have no points, and hold it as their sum.</summary>
    private static Estimate Exact(double probability, int dimension, RectangleOptions options)
    {
        var order = options.FixedSample?.Order is { Count: > 0 } frozen ? frozen : Enumerable.Range(0, dimension);
        var slopes = new double[options.Gradient ? dimension : 0];
        var shifts = (options.Shard ?? new Shard(0, 1)).Shifts;
        return Estimate.Exact(probability, dimension, options) with
        {
            Order = [.. order],
            Tallies = Array.ConvertAll(shifts, shift => new ShiftTally(shift, 0, 0, probability, slopes, slopes)),
        };
    }
}
