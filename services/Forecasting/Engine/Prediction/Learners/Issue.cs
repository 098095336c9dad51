namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// An intraday forecast to make. The day's measurements are known before its period <c>First</c>. Its arrays are the
/// inputs of the encoder-decoder, by period.
/// </summary>
internal sealed record Issue(Sample Day, int First)
{
    public const int HorizonCount = 4;
    public const int ReadingWidth = 4;

    /// <summary>The periods that the encoder reads, which make four hours.</summary>
    public int WindowLength => Math.Max(1, Day.PeriodCount / 6);

    // From the latest period to the whole day, in periods.
    private float[] Horizons => [0.2f, 1.5f, 2 + (Day.PeriodCount / 12f), Day.PeriodCount / 2f];

    /// <summary>The next hours count more, since they are few and are where the measurements tell.</summary>
    public float[] LossWeights() => [.. Day.Weights.Select((weight, t) =>
        t < First ? 0 : weight * weight * (1 + (12 * Faded((t + 1 - First) * 24f / Day.PeriodCount))))];

    public float[] PastWeather() => Window(Day.FeaturesAt(0).Length, t => Day.FeaturesAt(t).ToArray());

    public float[] Readings() =>
        Window(ReadingWidth, t => Day.Weights[t] > 0 ? [1, 4 * (Day.Targets[t] - 0.5f)] : []);

    /// <summary>For each horizon, the weights of a fading mean over the measured periods.</summary>
    public float[] Pools()
    {
        var (pools, last) = (new float[Day.PeriodCount * HorizonCount], LastKnown());
        foreach (var (h, horizon) in Horizons.Index())
        {
            var weights = Day.Weights[..(last + 1)].Select((top, t) => top * Faded((last - t) / horizon)).ToList();
            var total = weights.Sum();
            for (var t = 0; t <= last; t++)
            {
                pools[(t * HorizonCount) + h] = weights[t] / total;
            }
        }

        return pools;
    }

    /// <summary>For each horizon, how much of the last measurement's news is left in each later period.</summary>
    public float[] Fades()
    {
        var (fades, last, horizons) = (new float[Day.PeriodCount * HorizonCount], LastKnown(), Horizons);
        for (var i = First * HorizonCount; i < fades.Length && last >= 0; i++)
        {
            fades[i] = Faded(((i / HorizonCount) - last - 1) / (1 + (2 * horizons[i % HorizonCount])));
        }

        return fades;
    }

    private static float Faded(float age) => age < 15 ? MathF.Exp(-age) : 0;

    private int LastKnown() => Array.FindLastIndex(Day.Weights[..First], weight => weight > 0);

    // The periods just before the issue, with zeros for those before the day began.
    private float[] Window(int width, Func<int, float[]> read)
    {
        var window = new float[WindowLength * width];
        for (var t = Math.Max(0, First - WindowLength); t < First; t++)
        {
            read(t).CopyTo(window, (t - First + WindowLength) * width);
        }

        return window;
    }
}
