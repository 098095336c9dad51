using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A promise's probit on a fixed sample. It is a smooth function of the lifted variables, and its slopes are that
/// function's exact derivatives, as a line search needs.
/// </summary>
internal abstract class SmoothPromise(IProbabilityCalculator calculator)
{
    // The Probability service needs no sample for so few rows.
    private const int MostExactRows = 3;

    private FixedSample? sample;
    private uint seed;

    /// <summary>The lifted variables that the probit depends on, in the order of its slopes.</summary>
    public abstract int[] Variables { get; }

    public abstract int RowCount { get; }

    public bool IsExact => RowCount <= MostExactRows;

    /// <summary>Takes a new sample. The next reading chooses the order of integration for those after it.</summary>
    public void Resample(int pointCount, uint newSeed)
    {
        sample = IsExact ? null : new FixedSample { SampleCount = pointCount };
        seed = newSeed;
    }

    public abstract Task<Reading> ReadAsync(double[] point, CancellationToken cancellation);

    protected async Task<RectangleProbabilityResult> IntegrateAsync(
        RectangleProbabilityStudy study, CancellationToken cancellation)
    {
        study.Gradient = true;
        study.Seed = seed;
        study.FixedSample = sample;
        var result = await calculator.ComputeAsync(study, cancellation);
        if (sample is { Order.Count: 0 })
        {
            sample.Order.Add(result.Order);
            sample.Tilt.Add(result.Tilt);
        }

        return result;
    }
}

/// <summary>A promise with a random right-hand side, as a function of its rows' positions.</summary>
internal sealed class PositionPromise(StandardRows rows, int[] positions, IProbabilityCalculator calculator)
    : SmoothPromise(calculator)
{
    public override int[] Variables => positions;

    public override int RowCount => rows.Count;

    public override async Task<Reading> ReadAsync(double[] point, CancellationToken cancellation)
    {
        if (RowCount == 0)
        {
            return Reading.Of(new RectangleProbabilityResult { Probability = 1 }, []);
        }

        var study = rows.Rectangle([.. Enumerable.Range(0, RowCount)], Array.ConvertAll(positions, j => point[j]));
        var result = await IntegrateAsync(study, cancellation);
        return Reading.Of(result, result.LogMeanGradient);
    }
}
