using System.Numerics.Tensors;

namespace EnergyMesh.Probability.Engine;

/// <summary>A matrix L with L L' equal to a correlation matrix, so that L Z has those correlations.</summary>
internal abstract class Factor
{
    /// <summary>The number of independent standard normal variables in Z.</summary>
    public abstract int Width { get; }

    /// <summary>The multiplications in one product.</summary>
    public abstract long Cost { get; }

    /// <summary>A row may leave out the zeros at its end.</summary>
    public static Factor OfRows(double[][] rows) => new Dense(rows);

    public static Factor OfChain(double[] neighbours) => new Chain(neighbours);

    public static Factor Deferred(Func<Factor> make) => new OnDemand(new Lazy<Factor>(make));

    /// <summary>x = L z.</summary>
    public abstract void Multiply(ReadOnlySpan<double> z, Span<double> x);

    /// <summary>L' a: the loadings on Z of a weighted sum of the components.</summary>
    public abstract double[] Loadings(ReadOnlySpan<double> weights);

    private sealed class OnDemand(Lazy<Factor> factor) : Factor
    {
        public override int Width => factor.Value.Width;

        public override long Cost => factor.Value.Cost;

        public override void Multiply(ReadOnlySpan<double> z, Span<double> x) => factor.Value.Multiply(z, x);

        public override double[] Loadings(ReadOnlySpan<double> weights) => factor.Value.Loadings(weights);
    }

    private sealed class Dense(double[][] rows) : Factor
    {
        public override int Width { get; } = rows.Max(row => row.Length);

        public override long Cost => rows.Sum(row => row.Length + 1L);

        public override void Multiply(ReadOnlySpan<double> z, Span<double> x)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                x[i] = TensorPrimitives.Dot(rows[i], z[..rows[i].Length]);
            }
        }

        public override double[] Loadings(ReadOnlySpan<double> weights)
        {
            var loadings = new double[Width];
            for (var i = 0; i < rows.Length; i++)
            {
                if (weights[i] != 0)
                {
                    var part = loadings.AsSpan(0, rows[i].Length);
                    TensorPrimitives.MultiplyAdd(rows[i], weights[i], part, part);
                }
            }

            return loadings;
        }
    }

    /// <summary>X[t] = ρ X[t - 1] + √(1 - ρ²) Z[t], which takes linear time in both directions.</summary>
    private sealed class Chain(double[] neighbours) : Factor
    {
        public override int Width => neighbours.Length + 1;

        public override long Cost => 2L * Width;

        public override void Multiply(ReadOnlySpan<double> z, Span<double> x)
        {
            x[0] = z[0];
            for (var t = 1; t < Width; t++)
            {
                x[t] = (neighbours[t - 1] * x[t - 1]) + (Noise(t) * z[t]);
            }
        }

        public override double[] Loadings(ReadOnlySpan<double> weights)
        {
            var loadings = weights.ToArray();
            for (var t = Width - 1; t > 0; t--)
            {
                loadings[t - 1] += neighbours[t - 1] * loadings[t];
                loadings[t] *= Noise(t);
            }

            return loadings;
        }

        private double Noise(int t) => Math.Sqrt((1 - neighbours[t - 1]) * (1 + neighbours[t - 1]));
    }
}
