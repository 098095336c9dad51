using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>The annual problem for a total of 100 MW, as the note writes it, for the general SQP solver.</summary>
internal sealed class Cone : INonlinearProgram
{
    private readonly PortfolioStudy study;
    private readonly Matrix<double> covariance;
    private readonly int n;

    public Cone(PortfolioStudy study)
    {
        (this.study, n) = (study, study.Assets.Count);
        covariance = CreateMatrix.Dense(n + 1, n + 1, [.. study.Distribution.Dense.Values]);
        var shares = study.Assets.Select(one => Region.AddVariable(new(one.MinCapacityMw, one.MaxCapacityMw)));
        Region.AddRow(Limits.Exactly(100), [.. shares.Select(share => new Term(share, 1))]);
        Constraints = [new([.. Enumerable.Range(0, n)])];
    }

    public Polyhedron Region { get; } = new();

    public IReadOnlyList<NonlinearConstraint> Constraints { get; }

    public async Task<double?> SolveAsync()
    {
        double[] even = [.. Enumerable.Repeat(100.0 / n, n)];
        var options = new SqpOptions { FeasibilityTolerance = 1e-9, MaxIterations = 150 };
        return (await SqpSolver.MinimiseAsync(this, even, options, Studies.Cancellation)).Best?.Objective / 100;
    }

    public ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation)
    {
        var built = CreateVector.Dense<double>([.. point, 0]);
        var margin = CreateVector.Dense<double>([.. point, -study.DemandShare]);
        var (mean, z) = (CreateVector.Dense<double>([.. study.Distribution.Mean]), Score());
        var deviation = Math.Sqrt(Math.Max(1e-20, margin * covariance * margin));
        return ValueTask.FromResult(new Evaluation(
            point,
            100 * (built * covariance * built),
            [.. (200 * covariance * built).Take(n)],
            [(mean * margin) - (z * deviation)],
            [[.. (mean - (z / deviation * covariance * margin)).Take(n)]]));

        double Score() => -Normal.InvCDF(0, 1, study.ShortfallRisk);
    }
}
