namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// The reliability diagram and the coverage of quantile forecasts. Generation has atoms at zero and at a clipping
/// limit, and a measurement on an atom is not outside a fan that ends there.
/// </summary>
internal sealed class Reliability
{
    // As a share of the peak output. An idle meter and a limiting inverter both wander by a few tenths of a percent.
    private const float AtomWidth = 0.01f;

    // The peak is this quantile of the output, so that a few spikes do not hide a clipping limit.
    private const double PeakLevel = 0.99;

    private readonly double[] levels;
    private readonly double[] below;
    private readonly float[] snapped;
    private readonly float peak;
    private int count;
    private int heldCount;

    /// <param name="levels">The rising levels of the quantiles.</param>
    /// <param name="measured">All measurements, as shares of capacity.</param>
    public Reliability(double[] levels, IEnumerable<float> measured)
    {
        this.levels = levels;
        below = new double[levels.Length];
        snapped = new float[levels.Length];
        float[] generating = [.. measured.Where(share => share > Day.Nothing).Order()];
        peak = generating.Length > 0 ? generating[(int)(PeakLevel * generating.Length)] : 1;
    }

    /// <summary>The share of measurements below each level's quantile.</summary>
    public IEnumerable<double> ObservedShares => count > 0 ? below.Select(sum => sum / count) : levels;

    /// <summary>The share of measurements from the lowest quantile to the highest.</summary>
    public double Coverage => count > 0 ? (double)heldCount / count : 1;

    /// <summary>Counts a period, unless it is idle and was forecast to be, as at night.</summary>
    public void Add(float measured, ReadOnlySpan<float> quantiles)
    {
        var value = Snap(measured);
        for (var k = 0; k < levels.Length; k++)
        {
            snapped[k] = Snap(quantiles[k]);
        }

        if (value == 0 && !snapped.ContainsAnyExcept(0))
        {
            return;
        }

        count++;
        heldCount += value >= snapped[0] && value <= snapped[^1] ? 1 : 0;
        for (var k = 0; k < levels.Length; k++)
        {
            below[k] += snapped[k] == value ? TiedShare(k, value) : snapped[k] > value ? 1 : 0;
        }
    }

    private float Snap(float share) => share <= AtomWidth * peak ? 0 : share >= (1 - AtomWidth) * peak ? peak : share;

    // The non-randomised probability integral transform: a measurement on an atom is uniform over the atom's levels.
    // Those end halfway to the next level outside it, or at 0 or 1 where no output lies beyond.
    private double TiedShare(int k, float value)
    {
        var first = Array.IndexOf(snapped, value);
        var last = Array.LastIndexOf(snapped, value);
        var from = value == 0 ? 0 : (levels[first] + (first > 0 ? levels[first - 1] : 0)) / 2;
        var to = value == peak ? 1 : (levels[last] + (last < levels.Length - 1 ? levels[last + 1] : 1)) / 2;
        return (levels[k] - from) / (to - from);
    }
}
