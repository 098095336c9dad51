using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Solves (I + Aᵀ W A) x = b by Cholesky's method, for the constraints A and diagonal weights W.</summary>
internal sealed class NewtonSystem(Constraint[] constraints, int size)
{
    /// <summary>Rows that are worked on together, so that all else is read from memory once for them all.</summary>
    private const int BandRows = 16;

    private readonly double[][] factor = [.. Enumerable.Range(1, size).Select(length => new double[length])];

    /// <summary>Replaces b by x.</summary>
    public void Solve(double[] weights, Span<double> values, CancellationToken cancellation)
    {
        for (var first = 0; first < size; first += BandRows)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = Math.Min(first + BandRows, size);
            Assemble(first, end, weights);
            Factorise(first, end);
        }

        for (var i = 0; i < size; i++)
        {
            values[i] = (values[i] - Dense.Dot(factor[i].AsSpan(0, i), values)) / factor[i][i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            values[i] /= factor[i][i];
            Dense.AddScaled(factor[i].AsSpan(0, i), -values[i], values);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Assemble(int first, int end, double[] weights)
    {
        for (var i = first; i < end; i++)
        {
            Array.Clear(factor[i]);
            factor[i][i] = 1;
        }

        for (var k = 0; k < constraints.Length; k++)
        {
            var loadings = constraints[k].Loadings;
            for (var i = first; i < Math.Min(end, loadings.Length); i++)
            {
                Dense.AddScaled(loadings.AsSpan(0, i + 1), weights[k] * loadings[i], factor[i]);
            }

            if (loadings.Length >= first && loadings.Length < end)
            {
                constraints[k].AddTo(factor[loadings.Length], weights[k]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Factorise(int first, int end)
    {
        for (var j = 0; j < end; j++)
        {
            var above = factor[j];
            var known = above.AsSpan(0, j);
            if (j >= first)
            {
                // No pivot is below 1 but by rounding, and one that rounding has swamped must not steer the step.
                above[j] = Math.Sqrt(Math.Max(above[j] - Dense.Dot(known, known), Math.Max(1, 1e-15 * above[j])));
            }

            for (var i = Math.Max(first, j + 1); i < end; i++)
            {
                factor[i][j] = (factor[i][j] - Dense.Dot(known, factor[i])) / above[j];
            }
        }
    }
}
