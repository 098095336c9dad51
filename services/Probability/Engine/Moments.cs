using System.Numerics.Tensors;

namespace EnergyMesh.Probability.Engine;

/// <summary>A checked mean and covariance. A component with no deviation is uncorrelated with the others.</summary>
internal sealed record Moments(double[] Mean, double[] Deviations, Correlation Correlation, Factor Factor)
{
    /// <summary>A row whose deviation cancels to this share of its terms' is a constant.</summary>
    private const double Cancellation = 1e-13;

    /// <summary>A sum may be off by this share of its terms' magnitudes.</summary>
    private const double SumRounding = 4e-15;

    public int Dimension => Mean.Length;

    /// <summary>For Y = A X, the moments of X and the rows of A.</summary>
    public (Moments Source, double[][] Rows)? Origin { get; private init; }

    /// <summary>How far rounding may have moved each mean. Empty for the mean that the caller gave.</summary>
    public double[] MeanRounding { get; private init; } = [];

    /// <summary>The number of components in the mean that the caller gave.</summary>
    public int GivenDimension => Origin?.Source.GivenDimension ?? Dimension;

    public static Moments OfChain(ReadOnlySpan<double> mean, double[] deviations, double[] neighbours) =>
        new(mean.ToArray(), deviations, Correlation.OfChain(neighbours), Factor.OfChain(neighbours));

    /// <summary>The moments of A X. They come from A L, so that rounding cannot make them indefinite.</summary>
    public Moments Transform(double[][] rows, CancellationToken cancellation)
    {
        var (mean, deviations) = (new double[rows.Length], new double[rows.Length]);
        var loadings = new double[rows.Length][];
        for (var i = 0; i < rows.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            mean[i] = TensorPrimitives.Dot<double>(rows[i], Mean);
            (deviations[i], loadings[i]) = Standardise(rows[i]);
            if (!double.IsFinite(mean[i] + deviations[i]))
            {
                throw new GaussianInputException(GaussianInput.Rows, null, $"overflows in row {i}; rescale it");
            }
        }

        var correlation = Correlation.OfEntries(rows.Length, (i, j) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Math.Clamp(TensorPrimitives.Dot<double>(loadings[i], loadings[j]), -1, 1);
        });
        return new Moments(mean, deviations, correlation, Factor.OfRows(loadings))
        {
            Origin = (this, rows),
            MeanRounding = Array.ConvertAll(rows, RoundingOfMean),
        };
    }

    /// <summary>Adds a sum to each mean of a transformed vector. Its size is that of its terms' magnitudes.</summary>
    public Moments Plus(double[] sums, double[] sizes) => this with
    {
        Mean = [.. Mean.Zip(sums, (mean, sum) => mean + sum)],
        MeanRounding = [.. MeanRounding.Zip(sizes, (rounding, size) => rounding + (SumRounding * size))],
    };

    /// <summary>Turns a derivative per standard deviation into one per unit. A constant has none.</summary>
    public double PerUnit(double derivative, int component) => Deviations[component] > 0
        ? Math.Clamp(derivative / Deviations[component], double.MinValue, double.MaxValue)
        : 0;

    /// <summary>Turns derivatives in this mean into derivatives in the mean that the caller gave.</summary>
    public double[] PullBack(double[] gradient)
    {
        if (Origin is not var (source, rows))
        {
            return gradient;
        }

        var sum = new double[source.Dimension];
        for (var i = 0; i < rows.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(rows[i], gradient[i], sum, sum);
        }

        return source.PullBack(sum);
    }

    /// <summary>Σ a: the covariance of each component with a weighted sum of them.</summary>
    public double[] CovarianceWith(ReadOnlySpan<double> weights)
    {
        var product = new double[Dimension];
        TensorPrimitives.Multiply(weights, Deviations, product);
        Factor.Multiply(Factor.Loadings(product), product);
        TensorPrimitives.Multiply<double>(product, Deviations, product);
        return product;
    }

    private double RoundingOfMean(double[] row)
    {
        var rounding = 0.0;
        for (var j = 0; j < row.Length; j++)
        {
            rounding += Math.Abs(row[j]) * (MeanRounding is [] ? SumRounding * Math.Abs(Mean[j]) : MeanRounding[j]);
        }

        return rounding;
    }

    private (double Deviation, double[] Loadings) Standardise(double[] row)
    {
        var weights = new double[Dimension];
        TensorPrimitives.Multiply<double>(row, Deviations, weights);
        var size = TensorPrimitives.SumOfMagnitudes<double>(weights);
        if (size == 0 || !double.IsFinite(size))
        {
            return (size, new double[Factor.Width]);
        }

        TensorPrimitives.Divide(weights, size, weights);
        var loadings = Factor.Loadings(weights);
        var norm = TensorPrimitives.Norm<double>(loadings);
        TensorPrimitives.Multiply(loadings, norm > Cancellation ? 1 / norm : 0, loadings);
        return (norm > Cancellation ? size * norm : 0, loadings);
    }
}
