using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Probability.Tests;

/// <summary>Answers that share no code with the engine.</summary>
internal static class Oracles
{
    public static double Cdf(double x) => SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2;

    public static double Density(double x) => Normal.PDF(0, 1, x);

    public static double Mass(double lower, double upper) =>
        lower > 0 ? Cdf(-lower) - Cdf(-upper) : Cdf(upper) - Cdf(lower);

    /// <summary>P(all three are positive), from their three correlations.</summary>
    public static double Orthant(double first, double second, double third) =>
        0.125 + ((Math.Asin(first) + Math.Asin(second) + Math.Asin(third)) / (4 * Math.PI));

    /// <summary>The correlations of X[i] = loading[i] F + independent noise.</summary>
    public static double[] OneFactorMatrix(double[] loadings)
    {
        var n = loadings.Length;
        return Series(n * n, k => k / n == k % n ? 1 : loadings[k / n] * loadings[k % n]);
    }

    /// <summary>Given the factor, the components are independent. The trapezoid rule integrates over it.</summary>
    public static double OneFactor(double[] loadings, double[] lower, double[] upper)
    {
        const double Step = 0.02;
        return Series(1201, i => (i - 600) * Step).Sum(factor => Step * Density(factor) * Given(factor));

        double Given(double factor) => loadings.Select((loading, i) =>
        {
            var noise = Math.Sqrt(1 - (loading * loading));
            return Mass((lower[i] - (loading * factor)) / noise, (upper[i] - (loading * factor)) / noise);
        }).Aggregate((product, mass) => product * mass);
    }

    /// <summary>A chain of three is independent given its middle, whose limits must be finite.</summary>
    public static double ChainOfThree(double[] correlations, double[] lower, double[] upper)
    {
        const int Panels = 400;
        var length = (upper[1] - lower[1]) / Panels;
        return Series(Panels, panel => lower[1] + (panel * length)).Sum(start => Integrate.GaussLegendre(
            x => Density(x) * End(0, correlations[0], x) * End(2, correlations[1], x), start, start + length, 16));

        double End(int i, double correlation, double middle)
        {
            var noise = Math.Sqrt((1 - correlation) * (1 + correlation));
            return Mass((lower[i] - (correlation * middle)) / noise, (upper[i] - (correlation * middle)) / noise);
        }
    }

    /// <summary>The share of plain random draws that fall in the rectangle.</summary>
    public static double Simulate(double[] mean, Matrix<double> covariance, double[] lower, double[] upper, int count)
    {
        var noise = Matrix<double>.Build.Random(mean.Length, count, new Normal(new Random(1)));
        var draws = (covariance.Cholesky().Factor * noise).EnumerateColumns();
        return draws.Average(draw =>
            Enumerable.Range(0, mean.Length).All(i => lower[i] <= mean[i] + draw[i] && mean[i] + draw[i] <= upper[i])
                ? 1.0
                : 0.0);
    }

    /// <summary>The central difference of a function in one of its arguments.</summary>
    public static double Slope(Func<double[], double> function, double[] at, int index)
    {
        const double Step = 1e-5;
        return (function(Moved(Step)) - function(Moved(-Step))) / (2 * Step);

        double[] Moved(double by) => Series(at.Length, i => i == index ? at[i] + by : at[i]);
    }
}
