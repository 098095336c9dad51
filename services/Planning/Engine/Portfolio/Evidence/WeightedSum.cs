using System.Numerics;
using System.Runtime.CompilerServices;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>A weighted sum of quantities, each held for many paths in <see cref="Width"/> vectors.</summary>
internal sealed class WeightedSum(IEnumerable<double> weights)
{
    /// <summary>Enough independent sums to keep the processor's multipliers busy.</summary>
    public const int Width = 4;

    private readonly (int Start, float Weight)[] terms =
        [.. weights.Index().Where(term => term.Item != 0).Select(term => (term.Index * Width, (float)term.Item))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Vector<float>> quantities, Span<Vector<float>> sum)
    {
        Vector<float> a = default, b = default, c = default, d = default;
        foreach (var (start, weight) in terms)
        {
            var quantity = quantities.Slice(start, Width);
            var factor = new Vector<float>(weight);
            a = Vector.MultiplyAddEstimate(quantity[0], factor, a);
            b = Vector.MultiplyAddEstimate(quantity[1], factor, b);
            c = Vector.MultiplyAddEstimate(quantity[2], factor, c);
            d = Vector.MultiplyAddEstimate(quantity[3], factor, d);
        }

        (sum[0], sum[1], sum[2], sum[3]) = (a, b, c, d);
    }
}
