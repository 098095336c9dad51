using EnergyMesh.Optimization;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A row whose deviation is too small for the solvers to measure it in.</summary>
/// <param name="Safe">The row of its mean, with limits within which it carries no risk.</param>
/// <param name="Necessary">The limits that its mean keeps in every plan that keeps the promise.</param>
internal sealed record NearlyCertainRow(CertainRow Safe, Limits Necessary);

/// <summary>
/// A promise's random rows as lower ≤ position + Z ≤ upper, with Z standard normal. A row's <em>position</em> is its
/// mean, in deviations from an origin within its limits.
/// </summary>
internal sealed class StandardRows
{
    private readonly CorrelationMatrix correlation;

    /// <param name="promise">The rows.</param>
    /// <param name="quantities">Their distribution.</param>
    /// <param name="plan">The variables at which the spread of a random matrix is taken.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <param name="negligible">A row whose deviation is below this share of its size is nearly certain.</param>
    public StandardRows(
        Promise promise,
        GaussianQuantities quantities,
        double[] plan,
        CancellationToken cancellation,
        double negligible = 0)
    {
        var covariance = new RowCovariance(promise.Rows.Select(row => row.WeightsAt(plan)), quantities, cancellation);
        var random = new List<int>();
        foreach (var (i, row) in promise.Rows.Index())
        {
            var mean = row.In(quantities.Mean);
            var limits = row.Limits.From(mean.Constant);
            var deviation = covariance.Deviations[i];
            var safe = limits.Narrowed((Probit.Riskless * deviation) + row.Resolution);
            if (deviation == 0)
            {
                Certain.Add(new CertainRow(limits, mean.Terms));
            }
            else if (deviation < negligible * row.Size && safe.Lower < safe.Upper)
            {
                var necessary = limits.Narrowed(Margins.Individual(promise) * deviation);
                NearlyCertain.Add(new NearlyCertainRow(new CertainRow(safe, mean.Terms), necessary));
            }
            else
            {
                AddRandom(limits, mean.Terms, deviation);
                Sizes.Add(row.Size / deviation);
                random.Add(i);
            }
        }

        correlation = new(Count, (a, b) => covariance.Correlation(random[a], random[b]), cancellation);
    }

    public List<Affine> Positions { get; } = [];

    public List<Limits> Limits { get; } = [];

    /// <summary>The size of each row's terms, in its deviations.</summary>
    public List<double> Sizes { get; } = [];

    /// <summary>The rows without variance, which hold either always or never.</summary>
    public List<CertainRow> Certain { get; } = [];

    public List<NearlyCertainRow> NearlyCertain { get; } = [];

    public int Count => Positions.Count;

    public double[] PositionOf(double[] plan) => [.. Positions.Select(position => position.At(plan))];

    /// <summary>The probability that one row fails.</summary>
    public double Risk(int row, double position) =>
        Probit.Probability(Limits[row].Lower - position) + Probit.Probability(position - Limits[row].Upper);

    /// <summary>The rectangle of some rows, which must be in their order.</summary>
    public RectangleProbabilityStudy Rectangle(int[] rows, double[] position) =>
        correlation.Rectangle(rows, position, Limits);

    // Of two limits, either may be a vast number of deviations from any plan, and would make a poor origin.
    private void AddRandom(Limits limits, Term[] terms, double deviation)
    {
        var origin = double.IsInfinity(limits.Upper) ? limits.Lower
            : double.IsInfinity(limits.Lower) ? limits.Upper
            : limits.Clamp(0);
        Positions.Add(new Affine(-origin / deviation, terms.Times(1 / deviation)));
        Limits.Add(new Limits((limits.Lower - origin) / deviation, (limits.Upper - origin) / deviation));
    }
}
