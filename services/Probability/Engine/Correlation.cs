namespace EnergyMesh.Probability.Engine;

/// <summary>A correlation matrix, held as the correlations of neighbours where those determine it.</summary>
internal sealed class Correlation
{
    /// <summary>How far rounding alone may move an entry from the product of the neighbours' correlations.</summary>
    private const double MarkovTolerance = 1e-13;

    private readonly double[]? matrix;

    private Correlation(double[]? matrix, double[]? neighbours)
    {
        this.matrix = matrix;
        Neighbours = neighbours;
    }

    /// <summary>Corr(X[i], X[i + 1]) for a Markov chain, and null for anything else.</summary>
    public double[]? Neighbours { get; }

    public static Correlation OfChain(double[] neighbours) => new(null, neighbours);

    public static Correlation OfMatrix(double[] matrix, int dimension)
    {
        var neighbours = new double[dimension - 1];
        for (var i = 0; i < neighbours.Length; i++)
        {
            neighbours[i] = matrix[(i * dimension) + i + 1];
        }

        var chain = OfChain(neighbours);
        var isMarkov = Array.TrueForAll(neighbours, value => Math.Abs(value) < 1) && chain.Matches(matrix, dimension);
        return isMarkov ? chain : new Correlation(matrix, null);
    }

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
