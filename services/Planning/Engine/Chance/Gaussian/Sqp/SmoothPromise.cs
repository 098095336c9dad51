using EnergyMesh.Optimization;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A promise's probit on a fixed sample, on which it is a smooth function of the lifted variables.</summary>
internal sealed class SmoothPromise
{
    // The Probability service needs no sample for so few rows.
    private const int MostExactRows = 3;

    private readonly IProbabilityCalculator calculator;
    private readonly StandardRows rows;
    private readonly ComputeRandomMatrixRequest? matrix;
    private FixedSample? sample;
    private uint seed;

    public SmoothPromise(
        LiftedModel lifted, int index, GaussianQuantities quantities, IProbabilityCalculator calculator)
    {
        var promise = lifted.Model.Promises[index];
        (this.calculator, rows, Variables) = (calculator, lifted.Rows[index], lifted.Positions[index]);
        RowCount = rows.Count;
        if (promise.HasRandomMatrix)
        {
            ChanceRow[] random = [.. promise.Rows.Where(row => row.RandomTerms.Length > 0)];
            Variables = [.. random.SelectMany(row => row.Variables()).Distinct()];
            (RowCount, matrix) = (random.Length, Request(random, promise.Quantities(), quantities));
        }
    }

    /// <summary>The positions, or with a random matrix the model's variables in it.</summary>
    public int[] Variables { get; }

    public int RowCount { get; }

    /// <summary>Takes a new sample. The next reading chooses the order of integration for those after it.</summary>
    public void Resample(int pointCount, uint newSeed) =>
        (sample, seed) = (RowCount <= MostExactRows ? null : new FixedSample { SampleCount = pointCount }, newSeed);

    public async Task<Reading> ReadAsync(double[] point, CancellationToken cancellation)
    {
        if (RowCount == 0)
        {
            return Reading.Of(new RectangleProbabilityResult { Probability = 1 }, []);
        }

        var values = Array.ConvertAll(Variables, j => point[j]);
        var study = matrix?.Study ?? rows.Rectangle([.. Enumerable.Range(0, RowCount)], values);
        (study.Gradient, study.Seed, study.FixedSample) = (true, seed, sample);
        if (matrix is null)
        {
            var result = await calculator.ComputeAsync(study, cancellation);
            return Keep(result, result.LogMeanGradient);
        }

        matrix.Decision.Clear();
        matrix.Decision.Add([.. values, 1]);
        var response = await calculator.ComputeAsync(matrix, cancellation);
        return Keep(response.Result, response.LogDecisionGradient.SkipLast(1));
    }

    private Reading Keep(RectangleProbabilityResult result, IEnumerable<double> logSlopes)
    {
        if (sample is { Order.Count: 0 })
        {
            sample.Order.Add(result.Order);
            sample.Tilt.Add(result.Tilt);
        }

        return Reading.Of(result, logSlopes);
    }

    /// <summary>The last column has the decision 1, and takes the terms without a variable.</summary>
    private ComputeRandomMatrixRequest Request(ChanceRow[] random, int[] used, GaussianQuantities quantities)
    {
        var columns = Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var components = used.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new ComputeRandomMatrixRequest
        {
            Study = new RectangleProbabilityStudy
            {
                Distribution = new GaussianDistribution
                {
                    Mean = { used.Select(a => quantities.Mean[a]) },
                    Dense = new() { Values = { used.SelectMany(a => used.Select(b => quantities.Between(a, b))) } },
                },
                Lower = { random.Select(row => row.Limits.Lower) },
                Upper = { random.Select(row => row.Limits.Upper) },
            },
            Terms =
            {
                random.SelectMany((row, i) => row.Terms.Select(term => Certain(i, term))),
                random.SelectMany((row, i) => row.RandomTerms.Select(term => Random(i, term))),
            },
        };

        MatrixTerm Certain(int row, Term term) =>
            new() { Row = row, Column = columns[term.Variable], Coefficient = term.Coefficient };

        MatrixTerm Random(int row, RandomTerm term) => new()
        {
            Row = row,
            Column = term.Variable is { } j ? columns[j] : Variables.Length,
            Coefficient = term.Coefficient,
            Component = components[term.Quantity],
        };
    }
}
