using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EnergyMesh.Forecasting.Engine.Scenarios;

/// <summary>Paths of standard normal scores: an error that lasts all day, plus an AR(1) one that passes.</summary>
internal static class Copula
{
    private const double LastingShare = 0.4;
    private const double HourlyCorrelation = 0.5;

    /// <summary>The lasting errors are stratified, so that even a few paths span good days and bad ones.</summary>
    public static IEnumerable<double[]> Draw(int count, int periodCount, double periodHours, uint seed)
    {
        var normal = new Normal(new MersenneTwister(unchecked((int)seed), threadSafe: false));
        var memory = Math.Pow(HourlyCorrelation, periodHours);
        for (var k = 0; k < count; k++)
        {
            var lasting = Math.Sqrt(LastingShare) * Normal.InvCDF(0, 1, (k + 0.5) / count);
            var (scores, passing) = (new double[periodCount], normal.Sample());
            for (var t = 0; t < periodCount; t++)
            {
                passing = (memory * passing) + (Math.Sqrt(1 - (memory * memory)) * normal.Sample());
                scores[t] = lasting + (Math.Sqrt(1 - LastingShare) * passing);
            }

            yield return scores;
        }
    }
}
