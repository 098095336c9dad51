using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using MathNet.Numerics;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>Where a history departs from what the model assumes of it.</summary>
internal static class Diagnosis
{
    private const int UsualLags = 28;
    private const int NamesShown = 4;

    public static ResidualDiagnostics Of(double[] residuals, double[] innovations, int order)
    {
        var known = Array.FindAll(innovations, double.IsFinite);
        var lags = Enumerable.Range(1, Math.Max(order + 2, Math.Min(UsualLags, known.Length / 5))).ToArray();
        var left = Array.ConvertAll(lags, lag => Correlation.AtLag(innovations, lag));

        // Ljung and Box weigh each lag by the inverse of its variance, which is about its number of pairs.
        var statistic = left.Sum(lag => lag.PairCount * lag.Value * lag.Value);
        var freedom = Math.Max(1, left.Count(lag => lag.PairCount > 2) - order);
        var mean = known.Average();
        var variance = known.Average(value => (value - mean) * (value - mean));
        return new ResidualDiagnostics
        {
            ResidualAutocorrelation = { lags.Select(lag => Correlation.AtLag(residuals, lag).Value) },
            InnovationAutocorrelation = { left.Select(lag => lag.Value) },
            WhiteNoisePValue = SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2),
            Skewness = variance > 0 ? Moment(3) : 0,
            ExcessKurtosis = variance > 0 ? Moment(4) - 3 : 0,
        };

        double Moment(int power) => known.Average(value => Math.Pow((value - mean) / Math.Sqrt(variance), power));
    }

    public static IEnumerable<string> Warnings(Decomposition[] parts, IReadOnlyList<SeasonalSeriesFit> fits)
    {
        var isLong = Array.Exists(parts, part => part.Design.CoversYear);
        (Func<Decomposition, SeasonalSeriesFit, bool> Applies, string Words)[] findings =
        [
            ((part, _) => isLong && !part.Design.CoversYear,
                "Gaps hide part of the year in {0}. Such a series has no seasons, and there are no annual moments."),
            ((part, _) => double.IsNaN(part.Design.Values[^1]),
                "The last value of {0} is missing. The model's expectation stands in for it, so the first periods "
                + "are less certain than the result says."),
            ((_, fit) => fit.Diagnostics is { Skewness: < -1 or > 1 } or { ExcessKurtosis: > 3 },
                "The innovations of {0} are far from Gaussian. Extremes are more likely than the model says."),
            ((_, fit) => fit.Diagnostics.WhiteNoisePValue < 0.001
                && fit.Diagnostics.InnovationAutocorrelation.Any(value => Math.Abs(value) > 0.1),
                "The innovations of {0} are still autocorrelated. A higher order or another profile may help."),
            ((part, fit) => !part.Design.Values.Any(value => value < 0)
                && fit.Mean.Zip(fit.StandardDeviation)
                    .Any(period => period.Second > 0 && period.First < 1.28 * period.Second),
                "The history of {0} is never negative, but in some periods the model is, with a chance above 10%."),
        ];
        return
            from finding in findings
            let names = fits.Where((fit, i) => finding.Applies(parts[i], fit)).Select(fit => fit.Name).ToList()
            where names.Count > 0
            select finding.Words.Replace("{0}", List(names));
    }

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(NamesShown).Select(name => $"\"{Violations.Excerpt(name)}\""))
        + (names.Count > NamesShown ? $" and {names.Count - NamesShown} more" : "");
}
