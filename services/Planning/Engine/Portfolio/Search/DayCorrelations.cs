using System.Buffers;
using System.Numerics.Tensors;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// The correlations of the daily margins. A day's margin is a weighted sum of the noise of that day and of earlier
/// ones, so the correlation of two days is the product of their loadings on the noise that they share.
/// </summary>
internal sealed class DayCorrelations
{
    // The share of a series' variance that may come from noise too old to count.
    private const double Forgotten = 1e-5;

    private readonly Autoregression model;
    private readonly int warmUp;

    // For each series, its response to each noise at each lag.
    private readonly float[][] responses;

    public DayCorrelations(Autoregression model, int warmUp, CancellationToken cancellation)
    {
        (this.model, this.warmUp) = (model, warmUp);
        var (k, all) = (model.SeriesCount, model.Responses(cancellation).ToArray());
        var series = Enumerable.Range(0, k).ToArray();
        Memory = series.Max(i =>
        {
            var parts = Array.ConvertAll(all, response => TensorPrimitives.SumOfSquares<double>(Row(response, i)));
            var (allowed, older) = (Forgotten * parts.Sum(), 0.0);
            return 1 + Math.Max(0, Array.FindLastIndex(parts, part => (older += part) > allowed));
        });
        responses = Array.ConvertAll(
            series, i => all.Take(Memory).SelectMany(lag => Row(lag, i)).Select(entry => (float)entry).ToArray());

        double[] Row(double[] response, int i) => response[(i * k)..((i + 1) * k)];
    }

    /// <summary>Days that are this far apart are taken as uncorrelated.</summary>
    public int Memory { get; }

    /// <summary>The correlation of day t with day t - lag, at t × <see cref="Memory"/> + lag.</summary>
    public float[] Of(Margins margins, CancellationToken cancellation)
    {
        var (k, width) = (model.SeriesCount, Memory * model.SeriesCount);
        var correlations = new float[margins.Count * Memory];
        var loadings = ArrayPool<float>.Shared.Rent(margins.Count * width);
        for (var t = 0; t < margins.Count; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            var own = loadings.AsSpan(t * width, Math.Min(Memory, warmUp + t + 1) * k);
            own.Clear();
            for (var i = 0; i < k; i++)
            {
                var size = (float)(margins.Weights[i] * model.Scale(i, warmUp + t) / margins.Deviation[t]);
                if (size != 0)
                {
                    TensorPrimitives.MultiplyAdd(responses[i].AsSpan(0, own.Length), size, own, own);
                }
            }

            for (var lag = 1; lag < Memory && lag <= t; lag++)
            {
                var shared = own[(lag * k)..];
                correlations[(t * Memory) + lag] =
                    TensorPrimitives.Dot(shared, loadings.AsSpan((t - lag) * width, shared.Length));
            }
        }

        ArrayPool<float>.Shared.Return(loadings);
        return correlations;
    }
}
