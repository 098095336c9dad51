using EnergyMesh.Optimization;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The correlations of some rows, which go to the Probability service as a chain if they form one.</summary>
internal sealed class CorrelationMatrix
{
    private const double Rounding = 1e-13;

    // The recursion's nodes grow without limit as a correlation nears 1.
    private const double StrongestInChain = 0.9999;

    private readonly double[][] values;
    private readonly bool isChain = true;

    /// <param name="size">The number of rows.</param>
    /// <param name="between">The correlation of a row and an earlier one.</param>
    /// <param name="cancellation">Ends the work.</param>
    public CorrelationMatrix(int size, Func<int, int, double> between, CancellationToken cancellation)
    {
        values = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        for (var i = 0; i < size; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[i][i] = 1;
            for (var j = i - 1; j >= 0; j--)
            {
                var value = values[i][j] = values[j][i] = between(i, j);
                isChain &= Math.Abs(value) < StrongestInChain
                    && Math.Abs(value - (values[i][i - 1] * values[i - 1][j])) < Rounding;
            }
        }
    }

    public double Between(int first, int second) => values[first][second];

    /// <summary>The rectangle of some rows, each of variance 1.</summary>
    /// <param name="rows">The rows, in their order.</param>
    /// <param name="means">The mean of every row.</param>
    /// <param name="limits">The limits of every row.</param>
    public RectangleProbabilityStudy Rectangle(int[] rows, double[] means, IReadOnlyList<Limits> limits)
    {
        var distribution = new GaussianDistribution { Mean = { rows.Select(i => means[i]) } };
        if (isChain)
        {
            distribution.Markov = new MarkovCovariance
            {
                StandardDeviations = { rows.Select(_ => 1.0) },
                Correlations = { rows.Zip(rows.Skip(1), Between) },
            };
        }
        else
        {
            distribution.Dense = new DenseCovariance { Values = { Capacity = rows.Length * rows.Length } };
            Array.ForEach(rows, i => distribution.Dense.Values.Add(Array.ConvertAll(rows, j => values[i][j])));
        }

        return new RectangleProbabilityStudy
        {
            Distribution = distribution,
            Lower = { rows.Select(i => limits[i].Lower) },
            Upper = { rows.Select(i => limits[i].Upper) },
        };
    }
}
