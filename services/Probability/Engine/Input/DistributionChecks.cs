namespace EnergyMesh.Probability.Engine.Input;

/// <summary>Refuses a mean or a chain that describes no Gaussian.</summary>
internal static class DistributionChecks
{
    public static void Mean(ReadOnlySpan<double> mean, int maxDimension)
    {
        if (mean.IsEmpty || mean.Length > maxDimension)
        {
            throw Refusal.OfLength(GaussianInput.Mean, mean.Length, $"from 1 to {maxDimension}");
        }

        Finite(GaussianInput.Mean, mean);
    }

    public static void Finite(GaussianInput input, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw Refusal.OfValue(input, i, values[i], "a finite number");
            }
        }
    }

    public static void StandardDeviation(double value, int? index = null)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw Refusal.OfValue(GaussianInput.StandardDeviation, index, value, "finite and above 0");
        }
    }

    public static void Correlation(double value, int? index = null)
    {
        if (!(Math.Abs(value) < 1))
        {
            throw Refusal.OfValue(GaussianInput.Correlation, index, value, "strictly between -1 and 1");
        }
    }

    public static void Chain(ReadOnlySpan<double> deviations, ReadOnlySpan<double> correlations, int dimension)
    {
        if (deviations.Length != dimension)
        {
            throw Refusal.OfLength(GaussianInput.StandardDeviation, deviations.Length, $"{dimension}, like the mean");
        }

        if (correlations.Length != dimension - 1)
        {
            var allowed = $"{dimension - 1}, one fewer than the mean";
            throw Refusal.OfLength(GaussianInput.Correlation, correlations.Length, allowed);
        }

        for (var i = 0; i < deviations.Length; i++)
        {
            StandardDeviation(deviations[i], i);
        }

        for (var i = 0; i < correlations.Length; i++)
        {
            Correlation(correlations[i], i);
        }
    }

    public static void DegreesOfFreedom(double value, int dimension)
    {
        if (value is not (>= 1 and <= 1e6))
        {
            throw Refusal.OfValue(GaussianInput.DegreesOfFreedom, null, value, "from 1 to 1,000,000");
        }

        if (dimension > Gaussian.MaxDenseDimension)
        {
            throw Refusal.OfLength(GaussianInput.Mean, dimension, $"at most {Gaussian.MaxDenseDimension} for a t");
        }
    }

    /// <summary>Splits a matrix that is given row after row.</summary>
    public static double[][] Rows(ReadOnlySpan<double> matrix, int dimension)
    {
        var most = MostRows(dimension);
        if (matrix.IsEmpty || matrix.Length % dimension != 0 || matrix.Length / dimension > most)
        {
            throw Refusal.OfLength(GaussianInput.Rows, matrix.Length, $"from 1 to {most} rows of {dimension}");
        }

        Finite(GaussianInput.Rows, matrix);
        return [.. matrix.ToArray().Chunk(dimension)];
    }

    /// <summary>A matrix of rows has no more entries than the largest covariance matrix.</summary>
    public static int MostRows(int dimension) =>
        Gaussian.MaxDenseDimension * Gaussian.MaxDenseDimension / Math.Max(dimension, Gaussian.MaxDenseDimension);

    public static GaussianInputException TooStronglyCorrelated(double[] neighbours) => new(
        GaussianInput.Correlation,
        null,
        $"ties neighbours too closely (correlation {neighbours.MaxBy(Math.Abs)}) for the recursion over " +
        $"{neighbours.Length + 1} periods. Use fewer, longer periods, or Genz's method for up to " +
        $"{Gaussian.MaxDenseDimension}");
}
