using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Engine.Input;

/// <summary>Refuses limits and options that do not fit a distribution.</summary>
internal static class RectangleChecks
{
    private const double MostTilt = 1e12;

    public static void Limits(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int dimension)
    {
        Side(GaussianInput.Lower, lower, dimension);
        Side(GaussianInput.Upper, upper, dimension);
        for (var i = 0; i < Math.Min(lower.Length, upper.Length); i++)
        {
            if (lower[i] > upper[i])
            {
                throw Refusal.OfValue(GaussianInput.Lower, i, lower[i], $"at most its upper limit, {upper[i]}");
            }
        }
    }

    public static void Options(RectangleOptions options, int dimension, bool isMarkov, bool isGaussian)
    {
        Method(options.Method, dimension, isMarkov, isGaussian);
        Tolerance(GaussianInput.AbsoluteTolerance, options.AbsoluteTolerance);
        Tolerance(GaussianInput.RelativeTolerance, options.RelativeTolerance);
        if (options.MaxThreadCount is int threadCount and < 1)
        {
            throw Refusal.OfValue(GaussianInput.MaxThreadCount, null, threadCount, "at least 1");
        }

        SampleCount(GaussianInput.MaxSampleCount, options.MaxSampleCount, SampleSizes.Least, dimension);
        SampleCount(GaussianInput.SampleCount, options.FixedSample?.SampleCount, 1, dimension);
        if (options.FixedSample?.Order is { Count: > 0 } order)
        {
            Order(order, dimension);
        }

        if (options.FixedSample is { Tilt: { Count: > 0 } tilt } sample
            && (sample.Order is not { Count: > 0 } || tilt.Count != (2 * dimension) + 1
                || !tilt.All(value => Math.Abs(value) <= MostTilt)))
        {
            const string Reason = "is not that of an earlier result; give it unchanged, with that result's order";
            throw new GaussianInputException(GaussianInput.Tilt, null, Reason);
        }
    }

    /// <summary>A t has weight where a Gaussian has none, so a far limit of it cannot count as infinite.</summary>
    public static void WithinReach(GaussianInput input, ReadOnlySpan<double> limits, Moments moments)
    {
        for (var i = 0; i < limits.Length; i++)
        {
            var reach = StandardRectangle.FarthestLimit * moments.Deviations[i];
            if (reach > 0 && double.IsFinite(limits[i]) && Math.Abs(limits[i] - moments.Mean[i]) > reach)
            {
                throw Refusal.OfValue(input, i, limits[i], $"infinite, or within {reach:G3} of the mean for a t");
            }
        }
    }

    private static void Side(GaussianInput input, ReadOnlySpan<double> limits, int dimension)
    {
        if (!limits.IsEmpty && limits.Length != dimension)
        {
            throw Refusal.OfLength(input, limits.Length, $"{dimension}, one for each component or row, or none");
        }

        for (var i = 0; i < limits.Length; i++)
        {
            if (double.IsNaN(limits[i]))
            {
                throw Refusal.OfValue(input, i, limits[i], "a number, Infinity or -Infinity");
            }
        }
    }

    private static void Method(ProbabilityMethod method, int dimension, bool isMarkov, bool isGaussian)
    {
        var reason = method switch
        {
            ProbabilityMethod.Markov when !isGaussian => "is the Markov recursion, which takes no degrees of freedom",
            ProbabilityMethod.Markov when !isMarkov =>
                "is the Markov recursion, but the covariance is not Markov: each correlation must be the product " +
                "of the neighbours' correlations between its two components",
            ProbabilityMethod.Genz when dimension > Gaussian.MaxDenseDimension =>
                $"is Genz's method, which takes at most {Gaussian.MaxDenseDimension} components, not {dimension}",
            ProbabilityMethod.Auto or ProbabilityMethod.Genz or ProbabilityMethod.Markov => null,
            _ => $"is {method}; it must be Auto, Genz or Markov",
        };
        if (reason is not null)
        {
            throw new GaussianInputException(GaussianInput.Method, null, reason);
        }
    }

    private static void Tolerance(GaussianInput input, double? tolerance)
    {
        if (tolerance is double value and not (> 0 and < 1))
        {
            throw Refusal.OfValue(input, null, value, "above 0 and below 1");
        }
    }

    private static void SampleCount(GaussianInput input, int? count, int least, int dimension)
    {
        var most = SampleSizes.Most(dimension);
        if (count < least || count > most)
        {
            throw Refusal.OfValue(input, null, count.Value, $"from {least} to {most} for {dimension} components");
        }
    }

    private static void Order(IReadOnlyList<int> order, int dimension)
    {
        if (order.Count != dimension)
        {
            throw Refusal.OfLength(GaussianInput.Order, order.Count, $"{dimension}, like the mean, or none");
        }

        var seen = new bool[dimension];
        for (var i = 0; i < dimension; i++)
        {
            var component = order[i];
            if (component < 0 || component >= dimension || seen[component])
            {
                var allowed = $"a component from 0 to {dimension - 1} that has not come before";
                throw Refusal.OfValue(GaussianInput.Order, i, component, allowed);
            }

            seen[component] = true;
        }
    }
}
