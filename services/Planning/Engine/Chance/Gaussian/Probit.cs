using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The scale Φ⁻¹(P), in deviations. By Ehrhard's inequality it is concave in a shift of the rows, like log P. For one
/// limit it is linear, so its tangents lie much closer than those of log P.
/// </summary>
internal static class Probit
{
    /// <summary>No search asks for more: a risk of 2e-8.</summary>
    public const double Most = 5.5;

    /// <summary>A limit this many deviations away has a risk of 6e-16, which rounding loses beside 1.</summary>
    public const double Riskless = 8;

    // Below this the probability is near underflow, and Mills' ratio takes over.
    private const double Far = -30;

    public static double Of(double probability) => Normal.InvCDF(0, 1, probability);

    public static double Probability(double probit) => Normal.CDF(0, 1, probit);

    public static double Density(double probit) => Normal.PDF(0, 1, probit);

    public static double OfLog(double logProbability)
    {
        if (logProbability > -Far * Far / 2)
        {
            var risk = Math.Max(1e-16, -SpecialFunctions.Expm1(logProbability));
            return risk < 0.5 ? -Of(risk) : Of(Math.Exp(logProbability));
        }

        var probit = -Math.Sqrt(-2 * logProbability);
        for (var step = 0; step < 5 && double.IsFinite(probit); step++)
        {
            probit = -Math.Sqrt(-2 * (logProbability + Constants.LogSqrt2Pi - Math.Log(PerLog(probit))));
        }

        return probit;
    }

    /// <summary>The derivative of the probit in log P, which is Φ / φ.</summary>
    public static double PerLog(double probit) => probit > Far
        ? Probability(probit) / Density(probit)
        : -1 / (probit + (1 / (probit + (2 / (probit + (3 / probit))))));
}
