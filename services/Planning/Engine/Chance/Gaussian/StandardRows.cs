using System.Numerics.Tensors;
using EnergyMesh.Optimization;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A promise's random rows as lower ≤ position + Z ≤ upper, with Z standard normal. A row's <em>position</em> is its
/// mean, in deviations from one of its limits.
/// </summary>
internal sealed class StandardRows
{
    // What is left of a variance whose terms cancel.
    private const double Rounding = 1e-13;

    private readonly double[][] correlation;
    private readonly bool isChain;

    /// <param name="promise">The rows.</param>
    /// <param name="quantities">Their distribution.</param>
    /// <param name="plan">The variables at which the spread of a random matrix is taken.</param>
    /// <param name="cancellation">Ends the work.</param>
    public StandardRows(Promise promise, GaussianQuantities quantities, double[] plan, CancellationToken cancellation)
    {
        var random = new List<(Term[] Weights, double[] Covariances, double Deviation)>();
        foreach (var row in promise.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            Term[] weights = [.. row.Weights().Select(part => new Term(part.Quantity, part.Weight.At(plan)))];
            var (covariances, size) = (new double[quantities.Mean.Length], 0.0);
            foreach (var (quantity, weight) in weights)
            {
                TensorPrimitives.MultiplyAdd(quantities.Covariance[quantity], weight, covariances, covariances);
                size += weight * weight * quantities.Between(quantity, quantity);
            }

            var (mean, variance) = (row.In(quantities.Mean), new Affine(0, weights).At(covariances));
            if (variance <= Rounding * size)
            {
                Certain.Add(new CertainRow(row.Limits.From(mean.Constant), mean.Terms));
                continue;
            }

            var deviation = Math.Sqrt(variance);
            var origin = double.IsFinite(row.Limits.Lower) ? row.Limits.Lower : row.Limits.Upper;
            Positions.Add(new Affine((mean.Constant - origin) / deviation, mean.Terms.Times(1 / deviation)));
            Limits.Add(new Limits((row.Limits.Lower - origin) / deviation, (row.Limits.Upper - origin) / deviation));
            random.Add((weights, covariances, deviation));
        }

        correlation = [.. random.Select(_ => new double[Count])];
        isChain = true;
        for (var i = 0; i < Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            correlation[i][i] = 1;
            var row = new Affine(0, random[i].Weights);
            for (var j = i - 1; j >= 0; j--)
            {
                var covariance = row.At(random[j].Covariances);
                var value = Math.Clamp(covariance / random[i].Deviation / random[j].Deviation, -1, 1);
                correlation[i][j] = correlation[j][i] = value;
                isChain &= Math.Abs(value) < 0.9999
                    && Math.Abs(value - (correlation[i][i - 1] * correlation[i - 1][j])) < Rounding;
            }
        }
    }

    public List<Affine> Positions { get; } = [];

    public List<Limits> Limits { get; } = [];

    /// <summary>The rows without variance, which hold either always or never.</summary>
    public List<CertainRow> Certain { get; } = [];

    public int Count => Positions.Count;

    public double[] PositionOf(double[] plan) => [.. Positions.Select(position => position.At(plan))];

    public double Correlation(int first, int second) => correlation[first][second];

    /// <summary>The probability that one row fails.</summary>
    public double Risk(int row, double position) =>
        Probit.Probability(Limits[row].Lower - position) + Probit.Probability(position - Limits[row].Upper);

    /// <summary>The rectangle of some rows, which must be in their order.</summary>
    public RectangleProbabilityStudy Rectangle(int[] rows, double[] position)
    {
        var distribution = new GaussianDistribution { Mean = { rows.Select(i => position[i]) } };
        if (isChain)
        {
            distribution.Markov = new MarkovCovariance
            {
                StandardDeviations = { rows.Select(_ => 1.0) },
                Correlations = { rows.Zip(rows.Skip(1), Correlation) },
            };
        }
        else
        {
            distribution.Dense = new DenseCovariance { Values = { Capacity = rows.Length * rows.Length } };
            Array.ForEach(rows, i => distribution.Dense.Values.Add(Array.ConvertAll(rows, j => correlation[i][j])));
        }

        return new RectangleProbabilityStudy
        {
            Distribution = distribution,
            Lower = { rows.Select(i => Limits[i].Lower) },
            Upper = { rows.Select(i => Limits[i].Upper) },
        };
    }
}
