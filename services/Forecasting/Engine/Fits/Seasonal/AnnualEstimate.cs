using EnergyMesh.Forecasting.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Processes;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// The moments of yearly means. The sample covariance S of a few years is noisy and singular; the autoregression's T is
/// neither, but knows nothing of wet and dry years. T is the mean of an inverse Wishart prior that is worth m years,
/// where m is the most likely given S. With ν degrees of freedom in S, the estimate is (m T + ν S) / (m + ν).
/// </summary>
internal static class AnnualEstimate
{
    private const double LeastCoverage = 0.9;

    // From one year to about ten thousand.
    private static readonly double[] PriorYears = [.. Enumerable.Range(0, 190).Select(step => Math.Pow(1.05, step))];

    public static AnnualMoments Of(
        Decomposition[] parts, Calendar calendar, AutoregressiveProcess process, CancellationToken cancellation)
    {
        var ahead = Enumerable.Range(calendar.HistoryLength, calendar.YearLength).ToArray();
        var target = YearlySum.Covariance(
            process, Array.ConvertAll(parts, part => Array.ConvertAll(ahead, part.Scale)), cancellation);
        var years = calendar.Years()
            .Select(year => Vector<double>.Build.DenseOfEnumerable(parts.Select(part => MeanAnomaly(part, year))))
            .Where(anomalies => anomalies.ForAll(double.IsFinite))
            .ToList();

        var (covariance, shrinkage) = (target, 1.0);
        if (years.Count - (parts[0].Terms.Drift ? 2 : 1) is > 0 and var freedom)
        {
            var centre = years.Aggregate((sum, year) => sum + year) / years.Count;
            var deviations = Matrix<double>.Build.DenseOfRowVectors(years.Select(year => year - centre));
            var prior = MostLikelyPrior(target, deviations, freedom);
            shrinkage = prior / (prior + freedom);
            covariance = ((prior * target) + deviations.TransposeThisAndMultiply(deviations)) / (prior + freedom);
        }

        return new AnnualMoments
        {
            Distribution = new GaussianDistribution
            {
                Mean = { parts.Select(part => ahead.Average(part.Trend)) },
                Dense = new() { Values = { ((covariance + covariance.Transpose()) / 2).ToRowMajorArray() } },
            },
            YearCount = years.Count,
            Shrinkage = shrinkage,
        };
    }

    // Anomalies, since the mean of the values themselves would move with the season that a gap falls in.
    private static double MeanAnomaly(Decomposition part, (int First, int End) year)
    {
        var values = part.Design.Values;
        var known = Enumerable.Range(year.First, Math.Min(year.End, values.Length) - year.First)
            .Where(t => !double.IsNaN(values[t]))
            .ToList();
        return known.Count >= LeastCoverage * (year.End - year.First)
            ? known.Average(t => values[t] - part.Trend(t))
            : double.NaN;
    }

    // Maximises the marginal likelihood of S, which depends on the eigenvalues of ν T⁻¹ S alone.
    private static double MostLikelyPrior(Matrix<double> target, Matrix<double> deviations, int freedom)
    {
        var k = target.RowCount;
        var whitened = target.Cholesky().Factor.Solve(deviations.Transpose());
        var eigenvalues = whitened.TransposeAndMultiply(whitened).Evd(Symmetricity.Symmetric).D.Diagonal();
        return PriorYears.MaxBy(m => Enumerable.Range(0, k).Sum(i =>
            SpecialFunctions.GammaLn((m + k + 1 + freedom - i) / 2)
            - SpecialFunctions.GammaLn((m + k + 1 - i) / 2)
            + ((m + k + 1) / 2 * Math.Log(m))
            - ((m + k + 1 + freedom) / 2 * Math.Log(m + Math.Max(0, eigenvalues[i])))));
    }
}
