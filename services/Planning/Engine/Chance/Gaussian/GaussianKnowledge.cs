using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods for Gaussian quantities.</summary>
internal sealed class GaussianKnowledge(
    ChanceModel model, IProbabilityCalculator calculator, CancellationToken cancellation) : IKnowledge
{
    private readonly GaussianQuantities quantities = new(model.Study.Uncertainty.Gaussian, cancellation);

    public IProbabilityCalculator Calculator => calculator;

    public IReadOnlyList<double> Mean => quantities.Mean;

    public IReadOnlyList<ChanceMethod> Methods { get; } =
        [ChanceMethod.Bonferroni, ChanceMethod.Individual, ChanceMethod.Ellipsoid];

    public void Check(ChanceMethod method, string field)
    {
    }

    public Task<ChancePlan> SolveAsync(ChanceMethod method, Effort effort)
    {
        using var margins = new MarginProgram(model, Mean, quantities.Between, effort.Cancellation);
        var solution = margins.Restrict(k => Deviations(method, model.Promises[k]), effort);
        return Task.FromResult(
            ChancePlan.Of($"{method}", model, solution) with { GuaranteesReliability = method != ChanceMethod.Individual });
    }

    public Task<Reliability[]?> MeasureAsync(double[] values, CancellationToken cancellation) =>
        Task.FromResult<Reliability[]?>(null);

    public void Draw(uint seed, int stream, double[][] block) => quantities.Draw(seed, stream, block);

    private double Deviations(ChanceMethod method, Promise promise) => method switch
    {
        ChanceMethod.Individual => Normal.InvCDF(0, 1, promise.Reliability),
        ChanceMethod.Bonferroni => -Normal.InvCDF(0, 1, (1 - promise.Reliability) / promise.Rows.Sum(row => row.SideCount)),
        _ => Math.Sqrt(ChiSquared.InvCDF(quantities.Rank, promise.Reliability)),
    };
}
