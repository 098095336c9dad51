using System.Numerics.Tensors;

namespace EnergyMesh.Probability.Engine;

/// <summary>A correlation matrix, held as the correlations of neighbours where those determine it.</summary>
internal sealed class Correlation
{
    /// <summary>How far rounding alone may move an entry from the product of the neighbours' correlations.</summary>
    private const double MarkovTolerance = 1e-13;

    private readonly double[]? matrix;
    private readonly int size;

    private Correlation(double[]? matrix, double[]? neighbours, int size)
    {
        this.size = size;
        this.matrix = matrix;
        Neighbours = neighbours;
    }

    /// <summary>Corr(X[i], X[i + 1]) for a Markov chain, and null for anything else.</summary>
    public double[]? Neighbours { get; }

    public double this[int i, int j]
    {
        get
        {
            if (Neighbours is null)
            {
                return matrix![(i * size) + j];
            }

            return i == j ? 1 : TensorPrimitives.Product<double>(Neighbours.AsSpan(Math.Min(i, j), Math.Abs(i - j)));
        }
    }

    public static Correlation OfChain(double[] neighbours) => new(null, neighbours, neighbours.Length + 1);

    /// <summary>Asks for each entry below the diagonal once, row after row.</summary>
    public static Correlation OfEntries(int dimension, Func<int, int, double> entry)
    {
        var matrix = new double[dimension * dimension];
        for (var i = 0; i < dimension; i++)
        {
            matrix[(i * dimension) + i] = 1;
            for (var j = 0; j < i; j++)
            {
                matrix[(i * dimension) + j] = matrix[(j * dimension) + i] = entry(i, j);
            }
        }

        return dimension == 0 ? new Correlation(matrix, null, 0) : OfMatrix(matrix, dimension);
    }

    public static Correlation OfMatrix(double[] matrix, int dimension)
    {
        var neighbours = new double[dimension - 1];
        for (var i = 0; i < neighbours.Length; i++)
        {
            neighbours[i] = matrix[(i * dimension) + i + 1];
        }

        var chain = OfChain(neighbours);
        var isMarkov = Array.TrueForAll(neighbours, value => Math.Abs(value) < 1) && chain.Matches(matrix, dimension);
        return isMarkov ? chain : new Correlation(matrix, null, dimension);
    }

    /// <summary>The correlations of some components, in rising order. Part of a chain is a chain.</summary>
    public Correlation Among(int[] components) => Neighbours is null
        ? OfEntries(components.Length, (i, j) => this[components[i], components[j]])
        : OfChain([.. components.Zip(components.Skip(1), (i, j) => this[i, j])]);

    /// <summary>Writes the correlation of one component with each of them.</summary>
    public void CopyRow(int component, Span<double> row)
    {
        if (Neighbours is null)
        {
            matrix.AsSpan(component * row.Length, row.Length).CopyTo(row);
            return;
        }

        row[component] = 1;
        for (var i = component + 1; i < row.Length; i++)
        {
            row[i] = row[i - 1] * Neighbours[i - 1];
        }

        for (var i = component - 1; i >= 0; i--)
        {
            row[i] = row[i + 1] * Neighbours[i];
        }
    }

    private bool Matches(double[] other, int dimension)
    {
        var row = new double[dimension];
        for (var i = 0; i < dimension; i++)
        {
            CopyRow(i, row);
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(row[j] - other[(i * dimension) + j]) > MarkovTolerance)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
