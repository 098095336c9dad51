using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>A computed probability with its 99% error bound.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    public static Estimate Certain { get; } = new(1, 0);

    public double AtLeast => Math.Max(0, Value - Error);
}

/// <summary>
/// Computes the reliability of needs at one accuracy: the probability that the chain stays above them, over the
/// probability that it stays above calm, as in (24) and (25).
/// </summary>
internal sealed record ReliabilityGauge(
    IProbabilityCalculator Calculator, WindModel Wind, RectangleProbabilityStudy Template, Estimate AboveCalm)
{
    public bool IsSampled => Template.FixedSample is not null;

    /// <summary>A gauge that uses the exact recursion.</summary>
    public static Task<ReliabilityGauge> ExactAsync(
        IProbabilityCalculator calculator, WindModel wind, CancellationToken cancellation)
    {
        var template = new RectangleProbabilityStudy { Distribution = wind.Chain(), Method = Method.Markov };
        return new ReliabilityGauge(calculator, wind, template, Estimate.Certain).CalibrateAsync(cancellation);
    }

    /// <summary>A gauge that uses Genz's method on a fixed sample, in the best order for each call.</summary>
    public ReliabilityGauge Sampling(int sampleCount, uint seed) => this with
    {
        Template = new RectangleProbabilityStudy
        {
            Distribution = Template.Distribution,
            Method = Method.Genz,
            Seed = seed,
            FixedSample = new FixedSample { SampleCount = sampleCount },
        },
    };

    /// <summary>Computes the probability of staying above calm afresh, by this gauge's own method.</summary>
    public async Task<ReliabilityGauge> CalibrateAsync(CancellationToken cancellation)
    {
        if (Wind.Calm is null)
        {
            return this;
        }

        var result = await ComputeAsync(Wind.Calm, gradient: false, cancellation);
        return this with { AboveCalm = new Estimate(result.Probability, result.ErrorBound) };
    }

    /// <summary>Keeps the order of integration that suits these needs, which makes the gauge smooth.</summary>
    public async Task<ReliabilityGauge> FreezeAsync(double[] needs, CancellationToken cancellation)
    {
        var frozen = Template.Clone();
        frozen.FixedSample.Order.Add((await ComputeAsync(needs, gradient: false, cancellation)).Order);
        return this with { Template = frozen };
    }

    public async Task<Estimate> MeasureAsync(double[] needs, CancellationToken cancellation)
    {
        if (needs.Any(double.IsPositiveInfinity))
        {
            return default;
        }

        if (Wind.Calm is { } calm && needs.SequenceEqual(calm))
        {
            return Estimate.Certain;
        }

        var result = await ComputeAsync(needs, gradient: false, cancellation);
        var ratio = Math.Min(1, result.Probability / AboveCalm.Value);
        return new Estimate(ratio, Math.Min(1, (result.ErrorBound + (ratio * AboveCalm.Error)) / AboveCalm.AtLeast));
    }

    /// <summary>The logarithm of the reliability, and its derivative in each need.</summary>
    public async Task<(double Value, double[] Gradient)> LogAsync(double[] needs, CancellationToken cancellation)
    {
        var result = await ComputeAsync(needs, gradient: true, cancellation);
        return (result.LogProbability - Math.Log(AboveCalm.Value), [.. result.LogLowerGradient]);
    }

    private Task<RectangleProbabilityResult> ComputeAsync(double[] needs, bool gradient, CancellationToken cancellation)
    {
        var study = Template.Clone();
        study.Lower.Add(needs);
        study.Gradient = gradient;
        return Calculator.ComputeAsync(study, cancellation);
    }
}
