using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods for Gaussian quantities.</summary>
internal sealed class GaussianKnowledge(
    ChanceModel model, IProbabilityCalculator calculator, CancellationToken cancellation) : IKnowledge
{
    // The Probability service differentiates no larger random matrix.
    private const int MaxMatrixRowCount = 200;
    private const int MaxMatrixQuantityCount = 1_000;

    // A row's cone has a dense factor of its quantities' covariance.
    private const long MaxConeSize = 2_000_000;

    private readonly GaussianQuantities quantities = new(model.Study.Uncertainty.Gaussian, cancellation);

    public IReadOnlyList<double> Mean => quantities.Mean;

    public IReadOnlyList<ChanceMethod> Methods { get; } =
    [
        model.HasRandomMatrix ? ChanceMethod.Sqp : ChanceMethod.Hyperplanes,
        model.HasRandomMatrix ? ChanceMethod.Hyperplanes : ChanceMethod.Sqp,
        ChanceMethod.Individual,
        ChanceMethod.Bonferroni,
        ChanceMethod.Ellipsoid,
        ChanceMethod.MaxReliability,
    ];

    public void Check(ChanceMethod method, string field)
    {
        var violations = new Violations();
        foreach (var (k, promise) in model.Promises.Index())
        {
            var (path, quantityCount) = ($"chanceConstraints[{k}].rows", promise.Quantities().Length);
            violations.Require(
                !promise.HasRandomMatrix
                    || (promise.Rows.Length <= MaxMatrixRowCount && quantityCount <= MaxMatrixQuantityCount),
                path,
                $"has {promise.Rows.Length:N0} rows and {quantityCount:N0} quantities; where a quantity multiplies a "
                    + $"variable, the most are {MaxMatrixRowCount} and {MaxMatrixQuantityCount:N0}.");
            foreach (var (i, row) in promise.Rows.Index().Where(entry => entry.Item.RandomTerms.Length > 0))
            {
                violations.Require(
                    row.Limits.Lower < row.Limits.Upper,
                    $"{path}[{i}].upper",
                    "equals lower, and a Gaussian sum has no chance of meeting one value.");
            }
        }

        var coneSize = model.Promises.SelectMany(promise => promise.Rows).Where(row => row.HasRandomMatrix)
            .Sum(row => (long)row.RandomTerms.Length * row.RandomTerms.DistinctBy(term => term.Quantity).Count());
        violations.Require(
            coneSize <= MaxConeSize,
            "chanceConstraints",
            $"has rows with a random matrix whose random terms times quantities add up to {coneSize:N0}; the most is "
                + $"{MaxConeSize:N0}.");
        violations.ThrowIfAny();
    }

    public IReadOnlyList<ChanceMethod> SafeMethodsFor(ChanceMethod method) =>
        method is not (ChanceMethod.Hyperplanes or ChanceMethod.Sqp or ChanceMethod.MaxReliability) ? []
        : model.Promises.Any(promise => Margins.EllipsoidCompetes(promise, quantities, cancellation))
            ? [ChanceMethod.Bonferroni, ChanceMethod.Ellipsoid]
            : [ChanceMethod.Bonferroni];

    public async Task<ChancePlan> SolveAsync(ChanceMethod method, double[]? safe, Effort effort)
    {
        if (method is ChanceMethod.Individual or ChanceMethod.Bonferroni or ChanceMethod.Ellipsoid)
        {
            return Margins.Solve(method, model, quantities, effort);
        }

        var lifted = new LiftedModel(model, quantities, cancellation);
        var gauge = NewGauge();
        if (method != ChanceMethod.Sqp && !model.HasRandomMatrix)
        {
            using var hyperplanes = new HyperplaneMethod(lifted, gauge, effort);
            return method == ChanceMethod.Hyperplanes
                ? await hyperplanes.CheapestAsync(safe)
                : await hyperplanes.SafestAsync();
        }

        var sqp = new SqpMethod(lifted, quantities, calculator, gauge, effort);
        var plan = await (method == ChanceMethod.MaxReliability ? sqp.SafestAsync() : sqp.CheapestAsync(safe));
        return method == ChanceMethod.Hyperplanes
            ? plan with { Warnings = ["Hyperplanes can cut off good plans of a random matrix, so SQP ran instead."] }
            : plan;
    }

    public Task<ChancePlan> ReduceWasteAsync(ChanceMethod method, ChancePlan plan, Effort effort) =>
        new WasteReduction(model, quantities, NewGauge(), effort).ApplyAsync(method, plan);

    public async Task<Reliability[]?> MeasureAsync(double[] values, CancellationToken cancellation)
    {
        var readings = await NewGauge().MeasureAsync(
            values, k => Accuracy.Reported(Margins.Individual(model.Promises[k])));
        return [.. readings.Select(reading => reading.Reliability)];
    }

    public void Draw(uint seed, int stream, double[][] block) => quantities.Draw(seed, stream, block);

    private Gauge NewGauge() => new(model, quantities, calculator, cancellation);
}
