using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>A risk ε as -log(1 - ε), which adds up over independent periods and is precise at both ends.</summary>
internal static class Intensity
{
    public const double Least = 1e-200;
    public const double Most = 300;

    public static double OfRisk(double risk) => -SpecialFunctions.Log1p(-risk);

    // 1 - exp(-x) without cancellation. MathNet's Expm1 has only eight digits.
    public static double ToRisk(double intensity) => 2 / (1 + (1 / Math.Tanh(Math.Abs(intensity) / 2)));

    /// <summary>That of a Gaussian margin whose mean is this many standard deviations above 0.</summary>
    public static double OfScore(double score) => score > 0
        ? OfRisk(Normal.CDF(0, 1, -score))
        : Math.Min(Most, -Math.Log(Normal.CDF(0, 1, score)));

    public static double ToScore(double intensity) => intensity < 0.5
        ? -Normal.InvCDF(0, 1, ToRisk(intensity))
        : Normal.InvCDF(0, 1, Math.Exp(-intensity));
}
