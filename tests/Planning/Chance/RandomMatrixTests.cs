using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.RootFinding;
using static EnergyMesh.Planning.Tests.Chance.Models;

namespace EnergyMesh.Planning.Tests.Chance;

public sealed class RandomMatrixTests(PlanningHost host)
{
    // Every stake above 0 is as likely to pay, and none at all is certain to.
    [Fact]
    public async Task The_highest_reliability_of_a_cone_is_not_called_proven()
    {
        var study = Study(0.9, [-1], [0.1], (_, _) => 1, [AtLeast(0, QX(0, 0))]).By(ChanceMethod.MaxReliability);
        study.Variables[0].Upper = 5;

        Assert.Equal(Termination.LocallyOptimal, (await host.PlanAsync(study)).Report.Termination);
    }

    [Theory]
    [InlineData(ChanceMethod.Unspecified, 1)]
    [InlineData(ChanceMethod.Unspecified, 1e5)]
    [InlineData(ChanceMethod.Individual, 1)]
    public async Task One_row_is_a_cone_whose_optimum_spreads_the_risk(ChanceMethod method, double demand)
    {
        // Thirty sources of equal price yield 1 ± 0.5 each.
        double[] ones = [.. Enumerable.Repeat(1.0, 30)];
        var row = AtLeast(demand, ones.Select((_, j) => QX(j, j)));

        var result = await host.PlanAsync(Study(0.95, ones, ones, (i, j) => i == j ? 0.25 : 0, [row]).By(method));

        var optimum = demand / (1 - (Quantile(0.95) * 0.5 / Math.Sqrt(30)));
        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.InRange(result.Objective, optimum, 1.0001 * optimum);
        Assert.True(result.Comparison[0].GuaranteesReliability);
        Assert.Equal(0.95, result.SimulatedReliability, 0.003);
    }

    [Theory]
    [InlineData(2, 0.9)]
    [InlineData(2, 0.3)]
    [InlineData(6, 0.9)]
    public async Task Several_rows_match_a_search_over_the_plane(int periods, double promise)
    {
        var optimum = Enumerable.Range(0, 20_001).Select(step => step / 1000.0)
            .Min(wind => (0.7 * wind) + Math.Max(0, FirmNeeded(wind, periods, promise)));

        var result = await host.PlanAsync(Supply(promise, periods));

        Assert.InRange(result.Objective, optimum - 1e-3, 1.001 * optimum);
        Assert.InRange(result.Bound, 0, optimum);
        Assert.Equal(Termination.LocallyOptimal, result.Report.Termination);
        Assert.Contains("local optimum", result.Report.Detail);
    }

    // The loads move together and the wind does not, so wind also costs reliability by making the rows independent.
    [Fact]
    public async Task The_optimum_allows_for_the_effect_of_the_plan_on_the_correlations()
    {
        var optimum = Enumerable.Range(0, 80).Select(step => step / 20.0).Min(wind => (0.7 * wind) + Firm(wind));

        var result = await host.PlanAsync(Supply(0.9, 8, loadCorrelation: 0.95).By(ChanceMethod.Sqp, 2e-4));

        Assert.Equal(Termination.LocallyOptimal, result.Report.Termination);
        Assert.InRange(result.Objective, optimum - 1e-4, 1.0003 * optimum);

        static double Firm(double wind)
        {
            var variance = 1 + (0.09 * wind * wind);
            var correlation = 0.95 / variance;
            var margin = Brent.FindRoot(z => CoverReliability(correlation, Enumerable.Repeat(5 + z, 8)) - 0.9, 0, 5);
            return 10 - wind + (margin * Math.Sqrt(variance));
        }
    }

    // A line search stalls on slopes that only approximate those of its sample.
    [Fact]
    public async Task The_slopes_that_SQP_gets_are_the_derivatives_of_its_values()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var model = new ChanceModel(ChanceDefaults.Apply(Supply(0.9, 6, 0.2, 0.9), new Report()));
        var lifted = new LiftedModel(model, new(model.Study.Uncertainty.Gaussian, cancellation), cancellation);
        var promise = new MatrixPromise(lifted.Matrices[0]!, host);
        promise.Resample(2048, 1);
        await promise.AnchorAsync(lifted.Lift([3, 10], cancellation), effectSeed: 2, cancellation);
        var program = new ProbitProgram(lifted, [promise], Goal.Cost, [3, 10], cancellation);
        var point = program.Scaled.Scale(lifted.Lift([4, 9], cancellation));

        var at = await program.EvaluateAsync(point, cancellation);

        const double Step = 1e-3;
        foreach (var j in Enumerable.Range(0, point.Length))
        {
            var above = await program.EvaluateAsync([.. point.Select((x, i) => i == j ? x + Step : x)], cancellation);
            var below = await program.EvaluateAsync([.. point.Select((x, i) => i == j ? x - Step : x)], cancellation);
            foreach (var (k, constraint) in program.Constraints.Index())
            {
                var slope = at.Jacobian[k].ElementAtOrDefault(Array.IndexOf(constraint.Variables, j));
                Assert.Equal((above.Constraints[k] - below.Constraints[k]) / (2 * Step), slope, 1e-5);
            }
        }
    }

    [Fact]
    public async Task Correlated_rows_with_a_binary_keep_their_promise_for_less_than_Bonferroni()
    {
        var study = Supply(0.9, 6, 0.5, 0.5);
        study.Variables.Add(new DecisionVariable { Name = "x2", Cost = 3, Binary = true });
        Array.ForEach([.. study.ChanceConstraints[0].Rows], row => row.Terms.Add(X(2, 4)));
        study.Options.Compare.Add([ChanceMethod.Individual, ChanceMethod.Bonferroni]);

        var result = await host.PlanAsync(study);

        Assert.Equal(1, result.Values[2]);
        Assert.InRange(result.SimulatedReliability, 0.897, 0.907);
        Assert.Equal(result.Comparison[1].Objective, result.Bound, 1e-3);
        Assert.InRange(result.Objective, result.Bound, 0.995 * result.Comparison[2].Objective);
    }

    [Fact]
    public async Task Too_little_capacity_gives_the_reliability_of_all_of_it()
    {
        var study = Supply(0.9, 2);
        (study.Variables[0].Upper, study.Variables[1].Upper) = (4, 5);

        var result = await host.PlanAsync(study);

        var highest = Math.Pow(Phi(-1 / Math.Sqrt(1 + (0.09 * 16))), 2);
        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.InRange(result.MaxReliability, 0.99 * highest, highest);
    }

    [Fact]
    public async Task Risk_can_bound_a_model_whose_expected_values_are_unbounded()
    {
        // Each unit gains 1 for certain, and 1 ± 2 at random. The loss may pass 10 once in twenty.
        var study = Study(0.95, [-1], [1], (_, _) => 4, [AtLeast(-10, QX(0, 0))]);
        study.Options.Compare.Add(ChanceMethod.ExpectedValue);

        var result = await host.PlanAsync(study);

        Assert.Equal(10 / ((2 * Quantile(0.95)) - 1), result.Values[0], 1e-3);
        Assert.Contains("unbounded", result.Comparison[1].Detail);
    }

    /// <summary>Wind yields 1 ± 0.3 and costs 0.7, firm supply costs 1, and each period's load is 10 ± 1.</summary>
    private static ChanceConstrainedStudy Supply(
        double promise, int periods, double windCorrelation = 0, double loadCorrelation = 0)
    {
        var all = Enumerable.Range(0, periods).ToList();
        return Study(
            promise,
            [0.7, 1],
            [.. all.Select(_ => 1.0), .. all.Select(_ => 10.0)],
            (i, j) => i / periods != j / periods ? 0
                : i < periods ? 0.09 * (i == j ? 1 : windCorrelation)
                : i == j ? 1 : loadCorrelation,
            all.Select(t => AtLeast(0, QX(t, 0), X(1), Q(periods + t, -1))));
    }

    private static double FirmNeeded(double wind, int periods, double promise) => Brent.FindRoot(
        firm => Math.Pow(Phi((wind + firm - 10) / Math.Sqrt(1 + (0.09 * wind * wind))), periods) - promise, -50, 50);
}
