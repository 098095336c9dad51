using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EnergyMesh.Fits.Tests;

/// <summary>Histories with known parameters, drawn without any code of the product.</summary>
internal static class Simulated
{
    public static IProgress<Progress> Unwatched { get; } = new Progress<Progress>();

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static double[] Noise(int seed, int count) =>
        [.. Normal.Samples(new MersenneTwister(seed), 0, 1).Take(count)];

    /// <summary>A stationary AR(1) process of variance 1.</summary>
    public static double[] Chain(int seed, int count, double correlation)
    {
        var values = Noise(seed, count);
        for (var t = 1; t < count; t++)
        {
            values[t] = (correlation * values[t - 1]) + (Math.Sqrt(1 - (correlation * correlation)) * values[t]);
        }

        return values;
    }

    /// <summary>The noise, passed through an autoregression that starts at 0.</summary>
    public static double[] Filtered(double[] noise, params double[] coefficients)
    {
        var values = noise.ToArray();
        for (var t = 0; t < values.Length; t++)
        {
            values[t] += coefficients.Take(t).Select((weight, lag) => weight * values[t - 1 - lag]).Sum();
        }

        return values;
    }

    /// <summary>The one violation, as a sentence that begins with its field.</summary>
    public static string Refusal(Action act) =>
        $"{Assert.Single(Assert.Throws<InvalidInputException>(act).Violations)}";
}
