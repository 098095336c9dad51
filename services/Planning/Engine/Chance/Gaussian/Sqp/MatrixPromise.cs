using EnergyMesh.Optimization;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A promise with a random matrix, as a function of its margins and of the variables that multiply a quantity. The
/// sample has the correlations of one plan, the <em>anchor</em>, and a <see cref="CorrelationEffect"/> adds their
/// change. The service's own gradient of a random matrix would not do: it is not the derivative of its sample.
/// </summary>
internal sealed class MatrixPromise(MatrixRows rows, IProbabilityCalculator calculator) : SmoothPromise(calculator)
{
    // The error of a first-order effect is of second order, so below this many deviations it is negligible.
    private const double MostDrift = 0.02;

    // The effect is a correction, so the service's smallest sample will do for it.
    private const int EffectPointCount = 2048;

    // A row that fails less often than this has no part in the effect, and takes no probability for it.
    private const double NegligibleRisk = 1e-8;

    private readonly IProbabilityCalculator calculator = calculator;
    private readonly int[] factors = [.. rows.Factors.SelectMany(row => row).Distinct()];
    private CorrelationMatrix? anchor;
    private CorrelationEffect? effect;
    private double effectAtAnchor;

    public override int[] Variables => field ??= [.. rows.Sides.Select(side => side.Margin), .. factors];

    public override int RowCount => rows.Rows.Length;

    /// <summary>Forgets the effect of the correlations, for a search from another start.</summary>
    public void Reset() => effect = null;

    /// <summary>Whether the effect of the correlations is known well enough at a plan.</summary>
    public bool IsCurrentAt(double[] plan, CancellationToken cancellation) =>
        RowCount == 1 || effect?.Drift(rows.CovarianceAt(plan, cancellation)) <= MostDrift;

    /// <summary>Takes the correlations of a lifted point for the readings that follow.</summary>
    /// <param name="point">The new anchor.</param>
    /// <param name="effectSeed">The seed with which to renew the effect if it is out of date. Null leaves it.</param>
    /// <param name="cancellation">Ends the work.</param>
    public async Task AnchorAsync(double[] point, uint? effectSeed, CancellationToken cancellation)
    {
        var covariance = rows.CovarianceAt(point, cancellation);
        anchor = new CorrelationMatrix(RowCount, covariance.Correlation, cancellation);
        if (effectSeed is { } seed && !IsCurrentAt(point, cancellation))
        {
            effect = new CorrelationEffect(rows, await CorrelationGradientAsync(point, seed, cancellation), covariance);
        }

        effectAtAnchor = effect?.At(covariance).Value ?? 0;
    }

    public override async Task<Reading> ReadAsync(double[] point, CancellationToken cancellation)
    {
        var study = anchor!.Rectangle([.. Enumerable.Range(0, RowCount)], new double[RowCount], LimitsAt(point));
        var result = await IntegrateAsync(study, cancellation);
        var reading = Reading.Of(result, rows.Sides.Select(side =>
            side.IsLower ? -result.LogLowerGradient[side.Row] : result.LogUpperGradient[side.Row]));
        var (value, slopes) = effect?.At(rows.CovarianceAt(point, cancellation)) ?? (0, []);
        var change = value - effectAtAnchor;
        return new Reading(
            reading.Reliability,
            reading.Low + change,
            reading.Value + change,
            reading.High + change,
            [.. reading.Slopes, .. slopes.Over(factors)]);
    }

    private Limits[] LimitsAt(double[] point)
    {
        var limits = Array.ConvertAll(rows.Rows, _ => Limits.None);
        foreach (var (row, isLower, _, margin) in rows.Sides)
        {
            limits[row] = isLower
                ? limits[row] with { Lower = -point[margin] }
                : limits[row] with { Upper = Math.Max(point[margin], limits[row].Lower) };
        }

        return limits;
    }

    /// <summary>The derivative of the probit in each correlation, row after row.</summary>
    private async Task<double[]> CorrelationGradientAsync(double[] point, uint seed, CancellationToken cancellation)
    {
        var limits = Array.ConvertAll(LimitsAt(point), sides => new Limits(
            Probit.Probability(sides.Lower) > NegligibleRisk ? sides.Lower : double.NegativeInfinity,
            Probit.Probability(-sides.Upper) > NegligibleRisk ? sides.Upper : double.PositiveInfinity));
        int[] risky = [.. Enumerable.Range(0, RowCount).Where(i => limits[i] != Limits.None)];
        var gradient = new double[RowCount * RowCount];
        if (risky.Length < 2 || limits.Any(sides => sides.Upper - sides.Lower < MatrixRows.LeastWidth / 2))
        {
            return gradient;
        }

        var study = anchor!.Rectangle(risky, new double[RowCount], limits);
        study.Hessian = true;
        study.Seed = seed;
        study.FixedSample = new FixedSample { SampleCount = EffectPointCount };
        var result = await calculator.ComputeAsync(study, cancellation);
        var density = Probit.Density(Probit.OfLog(result.LogProbability));
        foreach (var (place, derivative) in result.CovarianceGradient.Index().Where(_ => density > 0))
        {
            gradient[(risky[place / risky.Length] * RowCount) + risky[place % risky.Length]] = derivative / density;
        }

        return gradient;
    }
}
