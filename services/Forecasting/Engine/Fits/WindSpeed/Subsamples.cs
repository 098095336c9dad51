namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// The empirical distribution functions of every stride-th speed, from each offset. They are held on the distinct
/// speeds, read to 0.01 m/s, so the cost of a fit does not grow with the history.
/// </summary>
internal sealed class Subsamples
{
    private readonly int[][] samples;
    private readonly int[] pooled;

    public Subsamples(double[] speeds, int stride)
    {
        var read = speeds.Select(speed => Math.Round(Math.Abs(speed), 2)).ToArray();
        Speeds = [.. read.Where(double.IsFinite).Distinct().Order()];
        var all = Enumerable.Range(0, stride).Select(Ranks).ToArray();
        pooled = [.. all.SelectMany(sample => sample)];
        LargestSize = all.Max(sample => sample.Length);

        // One that gaps have thinned out would be the farthest by chance alone.
        samples = Array.FindAll(all, sample => 2 * sample.Length >= LargestSize);

        int[] Ranks(int offset) =>
        [
            .. Enumerable.Range(0, (read.Length - offset + stride - 1) / stride)
                .Select(step => read[offset + (step * stride)])
                .Where(double.IsFinite)
                .Select(speed => Array.BinarySearch(Speeds, speed)),
        ];
    }

    /// <summary>The distinct speeds, rising.</summary>
    public double[] Speeds { get; }

    public int Count => samples.Length;

    public int LargestSize { get; }

    public double CalmShare => Speeds[0] == 0 ? Pooled[0] : 0;

    /// <summary>For each distinct speed, the share of all speeds that are no higher.</summary>
    public double[] Pooled => field ??= Shares(pooled);

    /// <summary>The same for one subsample.</summary>
    public double[] Shares(int subsample) => Shares(samples[subsample]);

    /// <summary>The outline of all the subsamples.</summary>
    public Outline Cloud() => Outline.Of(samples.Select(Shares));

    private double[] Shares(int[] ranks)
    {
        var counts = new int[Speeds.Length];
        foreach (var rank in ranks)
        {
            counts[rank]++;
        }

        var total = 0;
        return [.. counts.Select(count => (total += count) / (double)ranks.Length)];
    }
}
