using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Windows of one history share their hours and their weather, so they say less than their number.</summary>
internal static class OverlappingTrials
{
    // The paper's distance between independent speeds.
    private const double WeatherHours = 50;
    private const int SpacingsPerBatch = 10;
    private const int LeastFreedom = 5;

    /// <summary>
    /// How many independent trials the windows are worth. It is at most the number that neither overlap nor share their
    /// weather, and less if the outcomes vary more from batch to batch than those would, as with seasons.
    /// </summary>
    public static double Worth(IReadOnlyList<int> starts, bool[] outcomes, int length, double periodHours)
    {
        var spacing = Math.Max(length, (int)Math.Ceiling(WeatherHours / periodHours));
        var (apart, free) = (0, 0);
        foreach (var start in starts)
        {
            (apart, free) = start >= free ? (apart + 1, start + spacing) : (apart, free);
        }

        var share = outcomes.Average(outcome => outcome ? 1.0 : 0);
        var surpluses = starts
            .Select((start, i) => (Batch: start / (SpacingsPerBatch * spacing), Surplus: (outcomes[i] ? 1 : 0) - share))
            .AggregateBy(window => window.Batch, 0.0, (sum, window) => sum + window.Surplus)
            .Select(batch => batch.Value / starts.Count)
            .ToList();
        var variance = surpluses.Sum(surplus => surplus * surplus) * surpluses.Count / (surpluses.Count - 1.0);

        // A variance from few batches is itself uncertain, so Student's quantile takes the place of the Gaussian.
        var doubt = StudentT.InvCDF(0, 1, Math.Max(LeastFreedom, surpluses.Count - 1), 0.995) / Wilson.Quantile99;
        return surpluses.Count > 1 && variance > 0
            ? Math.Clamp(share * (1 - share) / (variance * doubt * doubt), 1, apart)
            : apart;
    }
}
