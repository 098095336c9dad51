using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Genz's separation of variables, integrated with randomly shifted lattices.</summary>
internal static class GenzMethod
{
    /// <summary>
    /// Student's t with <see cref="SampleSizes.ShiftCount"/> - 1 degrees of freedom, for a 99.5% interval. Stopping
    /// at the first small bound favours bounds that are small by chance, and the spare half percent pays for that.
    /// </summary>
    private const double StudentQuantile = 3.286;

    public static Estimate Integrate(
        Correlation correlation,
        Interval[] rectangle,
        RectangleOptions options,
        CancellationToken cancellation)
    {
        var dimension = rectangle.Length;
        var frozenOrder = options.FixedSample?.Order;
        var isEmpty = StandardRectangle.IsEmpty(rectangle);
        if (isEmpty || !Array.Exists(rectangle, limits => limits.IsBounded))
        {
            var order = frozenOrder is { Count: > 0 } ? frozenOrder : Enumerable.Range(0, dimension);
            return Estimate.Exact(isEmpty ? 0 : 1, dimension, options) with { Order = [.. order] };
        }

        var separation = new Separation(correlation, rectangle, frozenOrder, cancellation);
        return (options.Width, Precision.SingleSuffices(separation, options)) switch
        {
            (VectorWidth.Bits512, true) => Sample<Lanes512<float>>(separation, options, cancellation),
            (VectorWidth.Bits512, false) => Sample<Lanes512<double>>(separation, options, cancellation),
            (VectorWidth.Bits256, true) => Sample<Lanes256<float>>(separation, options, cancellation),
            (VectorWidth.Bits256, false) => Sample<Lanes256<double>>(separation, options, cancellation),
            (_, true) => Sample<Lanes128<float>>(separation, options, cancellation),
            (_, false) => Sample<Lanes128<double>>(separation, options, cancellation),
        };
    }

    private static Estimate Sample<T>(Separation separation, RectangleOptions options, CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        var sampler = new Sampler<T>(separation.Variables, options, cancellation);
        var (first, last) = SampleSizes.For(options, separation.Order.Length);
        for (var sampleCount = first; ; sampleCount *= 2)
        {
            var estimate = Combine(sampler.GrowTo(sampleCount), sampleCount, separation, T.IsSingle);
            var converged = options.FixedSample is not null
                || estimate.RelativeError <= options.AllowedRelativeError(estimate.LogProbability);
            if (converged || sampleCount == last || double.IsNegativeInfinity(estimate.LogProbability))
            {
                return estimate with { Converged = converged, SampleCount = sampleCount, Order = separation.Order };
            }
        }
    }

    /// <summary>The mean of the shifts' estimates, and Student's interval from their spread.</summary>
    private static Estimate Combine(Tally[] shifts, int sampleCount, Separation separation, bool isSingle)
    {
        var total = new Tally(shifts[0].Upper.Length);
        Array.ForEach(shifts, total.Add);
        var gradient = total.Upper.Length > 0 ? LogGradient(total, separation) : null;
        if (total.Sum == 0)
        {
            return new Estimate(double.NegativeInfinity, RelativeError: 1, gradient);
        }

        var logProbability = Math.Log(total.Sum / sampleCount) + (total.Exponent * Math.Log(2));
        var mean = total.Sum / shifts.Length;
        var deviations = shifts.Select(shift => (shift.Sum * shift.FactorTo(total.Exponent) / mean) - 1);
        var variance = deviations.Sum(deviation => deviation * deviation) / (shifts.Length - 1);
        var sampling = StudentQuantile * Math.Sqrt(variance / shifts.Length);
        var rounding = Precision.RelativeRounding(isSingle, separation.Variables.Count, logProbability);
        return new Estimate(logProbability, sampling + rounding, gradient);
    }

    private static LimitGradient LogGradient(Tally total, Separation separation)
    {
        var gradient = new LimitGradient(separation.Order.Length);
        for (var i = 0; i < separation.Variables.Count; i++)
        {
            var (component, scale, _, _) = separation.Variables[i];
            var factor = total.Sum > 0 ? Math.Abs(scale) / total.Sum : 0;
            gradient.Set(component, scale, factor * total.Lower[i], factor * total.Upper[i]);
        }

        return gradient;
    }
}
