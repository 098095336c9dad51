using System.Runtime.InteropServices;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>Carries a function from one period's nodes to its neighbour's, through the Gaussian kernel.</summary>
/// <remarks>
/// The nodes move with the limits, so no kernel entry is used twice in a pass. Computing the band in registers
/// takes a few cycles for each vector, and no memory.
/// </remarks>
internal sealed class Transition<T>(ChainGrid grid)
    where T : unmanaged, ILanes<T>
{
    private const double Log2E = 1.4426950408889634;

    /// <summary>exp(-x²/2) = 2^-(x × this)².</summary>
    private const double BinaryScale = 0.8493218002880191;

    private readonly double[] sources = new double[grid.MaxNodeCount];
    private readonly double[] targets = new double[grid.MaxNodeCount];

    /// <summary>result(y) = Σ mass(x) exp(-(y - ρx)²/2s²), over the nodes x of period t - 1.</summary>
    public void Forward(int t, ReadOnlySpan<double> mass, Span<double> result)
    {
        ref readonly var period = ref grid.Periods[t];
        var scale = BinaryScale / period.Innovation;
        PlaceNodes(period, scale, targets);
        if (t == 0)
        {
            // The first period has no correlation with what came before: any one point will do for that.
            Convolve([0], [1], result);
            return;
        }

        PlaceNodes(grid.Periods[t - 1], scale * period.Correlation, sources);
        Convolve(sources, mass, result);
    }

    /// <summary>result(x) = Σ mass(y) exp(-(y - ρx)²/2s²), over the nodes y of period t + 1.</summary>
    public void Backward(int t, ReadOnlySpan<double> mass, Span<double> result)
    {
        ref readonly var next = ref grid.Periods[t + 1];
        var scale = BinaryScale / next.Innovation;
        PlaceNodes(next, scale, sources);
        PlaceNodes(grid.Periods[t], scale * next.Correlation, targets);
        Convolve(sources, mass, result);
    }

    /// <summary>Multiplies by the quadrature weights of a window of length 1, and by exp(-slope z).</summary>
    /// <returns>The sum of the products, which are then scaled to a sum of 1.</returns>
    [MethodImpl(AggressiveOptimization)]
    public double Weigh(int t, Span<double> values)
    {
        ref readonly var period = ref grid.Periods[t];
        PlaceNodes(period, -period.Slope * Log2E, targets);
        var exponents = MemoryMarshal.Cast<double, T>(targets.AsSpan());
        var weights = MemoryMarshal.Cast<double, T>(QuadratureRule.OfSize(period.PanelSize).Weights.AsSpan());
        var vectors = MemoryMarshal.Cast<double, T>(values);
        T sums = 0;
        for (var panelStart = 0; panelStart < vectors.Length; panelStart += weights.Length)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                vectors[panelStart + i] *= weights[i] * Binary<T>.Exp2(exponents[panelStart + i]);
                sums += vectors[panelStart + i];
            }
        }

        var sum = T.Sum(sums);
        T reciprocal = 1 / sum;
        foreach (ref var vector in vectors)
        {
            vector *= reciprocal;
        }

        return sum / period.PanelCount;
    }

    /// <summary>Writes scale × z for each node z of a period.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void PlaceNodes(in Period period, double scale, Span<double> nodes)
    {
        var unitNodes = MemoryMarshal.Cast<double, T>(QuadratureRule.OfSize(period.PanelSize).Nodes.AsSpan());
        var vectors = MemoryMarshal.Cast<double, T>(nodes);
        var length = period.Window.Width / period.PanelCount;
        for (var panel = 0; panel < period.PanelCount; panel++)
        {
            T start = scale * (period.Window.Lower + (panel * length));
            for (var i = 0; i < unitNodes.Length; i++)
            {
                vectors[(panel * unitNodes.Length) + i] = T.MultiplyAdd(unitNodes[i], scale * length, start);
            }
        }
    }

    /// <summary>result[i] = Σ mass[j] 2^-(targets[i] - points[j])², within the band. Both lists rise.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Convolve(ReadOnlySpan<double> points, ReadOnlySpan<double> mass, Span<double> result)
    {
        var band = grid.Resolution.Reach * BinaryScale;
        var targetVectors = MemoryMarshal.Cast<double, T>(targets.AsSpan());
        var results = MemoryMarshal.Cast<double, T>(result);
        var (first, end) = (0, 0);
        for (var i = 0; i < results.Length; i++)
        {
            var from = targets[i * T.Count] - band;
            while (first < mass.Length && points[first] < from)
            {
                first++;
            }

            var to = targets[((i + 1) * T.Count) - 1] + band;
            while (end < mass.Length && points[end] <= to)
            {
                end++;
            }

            var target = targetVectors[i];
            T sum = 0;
            for (var j = first; j < end; j++)
            {
                T point = points[j];
                sum = T.MultiplyAdd(Binary<T>.Exp2((target - point) * (point - target)), mass[j], sum);
            }

            results[i] = sum;
        }
    }
}
