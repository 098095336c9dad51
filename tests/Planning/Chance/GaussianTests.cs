using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using static EnergyMesh.Planning.Tests.Chance.Models;

namespace EnergyMesh.Planning.Tests.Chance;

public sealed class GaussianTests(PlanningHost host)
{
    [Theory]
    [InlineData(ChanceMethod.Hyperplanes, 0.2)]
    [InlineData(ChanceMethod.Hyperplanes, 0.9999)]
    [InlineData(ChanceMethod.Sqp, 0.2)]
    [InlineData(ChanceMethod.Sqp, 0.9999)]
    public async Task Independent_rows_match_their_Lagrange_conditions(ChanceMethod method, double promise)
    {
        double[] costs = [1, 2, 3, 5, 8, 13];
        var price = Bisection.FindRoot(
            log => costs.Sum(cost => Math.Log(Phi(Margin(cost, log)))) - Math.Log(promise), 1, 16, 1e-13, 200);
        var optimum = costs.Sum(cost => cost * (5 + Margin(cost, price)));

        var result = await host.PlanAsync(Cover(promise, 0, costs).By(method, 1e-5));

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.InRange(optimum, result.Bound - 1e-6, result.Objective + 1e-6);
        Assert.Equal(optimum, result.Objective, 1e-5 * optimum);
        Assert.InRange(result.Values.Aggregate(1.0, (product, x) => product * Phi(x - 5)), promise, 1);

        static double Margin(double cost, double logPrice) =>
            Bisection.FindRoot(z => Math.Log(Normal.PDF(0, 1, z) / Phi(z) / cost) + logPrice, -8, 8, 1e-12, 200);
    }

    [Theory]
    [InlineData(1, 0.3, 0.8)]
    [InlineData(2, 0.6, 0.95)]
    [InlineData(3, 0.9, 0.5)]
    public async Task Sampled_bounds_enclose_the_true_optimum(uint seed, double correlation, double promise)
    {
        var study = Cover(promise, correlation, [.. Enumerable.Repeat(1.0, 10)]).By(ChanceMethod.Hyperplanes, 3e-4);
        study.Options.Seed = seed;
        var level = Brent.FindRoot(x => CoverReliability(correlation, Enumerable.Repeat(x, 10)) - promise, 3, 10);

        var result = await host.PlanAsync(study);

        Assert.InRange(10 * level, result.Bound, result.Objective);
        Assert.InRange(result.Gap, 0, 3e-4);
        var truth = CoverReliability(correlation, result.Values);
        Assert.InRange(truth, promise, 1);
        Assert.Equal(truth, result.Reliability, result.Checks[0].ReliabilityErrorBound);
    }

    [Fact]
    public async Task Hyperplanes_and_SQP_agree_within_their_gap_and_keep_their_promise()
    {
        var solved = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var planes = await host.PlanAsync(Models.Random(seed));
            var sqp = await host.PlanAsync(Models.Random(seed).By(ChanceMethod.Sqp));

            Assert.Equal((seed, planes.Report.Termination), (seed, sqp.Report.Termination));
            if (planes.Report.Termination == Termination.Infeasible)
            {
                Assert.Equal(planes.MaxReliability, sqp.MaxReliability, 0.005);
                continue;
            }

            solved++;
            var promise = Models.Random(seed).ChanceConstraints[0].Reliability;
            var noise = 4 * Math.Sqrt(promise * (1 - promise) / 100_000);
            Assert.InRange(planes.Gap, 0, 1e-3);
            Assert.InRange(sqp.Objective, planes.Bound, 1.001 * planes.Objective);
            Assert.InRange(planes.Objective, sqp.Bound, 1.001 * sqp.Objective);
            Assert.All([planes, sqp], result => Assert.InRange(result.SimulatedReliability, promise - noise, 1));
        }

        Assert.InRange(solved, 6, 12);
    }

    [Fact]
    public async Task The_comparisons_match_their_closed_forms()
    {
        var study = Cover(0.9, 0, 1, 1, 1, 1);
        Array.ForEach([.. study.Variables], variable => variable.Upper = 8);
        var expected = new Dictionary<ChanceMethod, (double Margin, bool Guarantees)>
        {
            [ChanceMethod.Hyperplanes] = (Quantile(Math.Pow(0.9, 0.25)), true),
            [ChanceMethod.ExpectedValue] = (0, false),
            [ChanceMethod.Individual] = (Quantile(0.9), false),
            [ChanceMethod.Bonferroni] = (Quantile(0.975), true),
            [ChanceMethod.Ellipsoid] = (Math.Sqrt(7.77944), true),
            [ChanceMethod.MaxReliability] = (3, true),
        };
        study.Options.Compare.Add(expected.Keys);

        var result = await host.PlanAsync(study);

        Assert.Equal(expected.Keys, result.Comparison.Select(outcome => outcome.Method));
        Assert.Equal(Math.Pow(Phi(3), 4), result.MaxReliability, 1e-3);
        Assert.All(result.Comparison, outcome =>
        {
            var (margin, guarantees) = expected[outcome.Method];
            Assert.Equal(4 * (5 + margin), outcome.Objective, 0.03);
            Assert.Equal(Math.Pow(Phi(margin), 4), outcome.SimulatedReliability, 0.006);
            Assert.Equal(guarantees, outcome.GuaranteesReliability);
        });
        Assert.All(result.Checks[0].FailureShares, share => Assert.Equal(1 - Math.Pow(0.9, 0.25), share, 0.008));
    }

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes, 1.5)]
    [InlineData(ChanceMethod.Hyperplanes, 0.1)]
    [InlineData(ChanceMethod.Sqp, 1.5)]
    [InlineData(ChanceMethod.Bonferroni, 1.5)]
    public async Task An_unreachable_promise_gives_the_highest_that_can_be_asked_for(ChanceMethod method, double reach)
    {
        var study = Cover(0.9, 0, 1, 2, 3).By(method);
        Array.ForEach([.. study.ChanceConstraints[0].Rows], row => row.Upper = 2 * reach);
        var highest = Math.Pow((2 * Phi(reach)) - 1, 3);

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.Empty(result.Values);
        Assert.InRange(result.MaxReliability, 0.95 * highest, highest);
        Assert.Equal("chanceConstraints[0].reliability", result.Report.Infeasibility.Field);
        var caution = method == ChanceMethod.Bonferroni ? 0.8 : 1;
        study.ChanceConstraints[0].Reliability = caution * result.Report.Infeasibility.Reachable;
        Assert.NotEmpty((await host.PlanAsync(study)).Values);
    }

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes)]
    [InlineData(ChanceMethod.Sqp)]
    public async Task Rows_of_one_quantity_and_rows_without_variance_are_solved(ChanceMethod method)
    {
        // q1 is twice q0, and q2 is the constant 4.
        double[] loadings = [1, 2, 0];
        LinearRow[] rows =
        [
            AtLeast(0, X(0), Q(0, -1)), AtLeast(0, X(1), Q(1, -1)), AtLeast(0, X(2), Q(2, -1)), AtLeast(0, X(3), Q(0)),
        ];

        var result = await host.PlanAsync(
            Study(0.9, [1, 1, 1, 3], [0, 0, 4], (i, j) => loadings[i] * loadings[j], rows).By(method));

        var z = Quantile(0.95);
        Assert.InRange(result.Objective, (6 * z) + 4, 1.002 * ((6 * z) + 4));
        Assert.InRange(result.Bound, 0, (6 * z) + 4 + 1e-9);
    }

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes)]
    [InlineData(ChanceMethod.Sqp)]
    public async Task Several_promises_are_each_kept_at_their_own_level(ChanceMethod method)
    {
        var study = Cover(0.64, 0, -1, -1, -2, -2).By(method, 1e-5);
        var rows = study.ChanceConstraints[0].Rows;
        study.ChanceConstraints.Add(new ChanceConstraint { Reliability = 0.81, Rows = { rows[2], rows[3] } });
        rows.RemoveAt(3);
        rows.RemoveAt(2);
        study.Maximise = true;

        var result = await host.PlanAsync(study);

        var optimum = -(2 * (5 + Quantile(0.8))) - (4 * (5 + Quantile(0.9)));
        Assert.InRange(optimum, result.Objective, result.Bound + 1e-9);
        Assert.Equal(optimum, result.Objective, 1e-3);
        Assert.Equal([0.64, 0.81], result.Checks.Select(check => Math.Round(check.Reliability, 3)));
        Assert.Equal(result.Checks[0].Reliability, result.Reliability);
    }

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes)]
    [InlineData(ChanceMethod.Sqp)]
    [InlineData(ChanceMethod.Bonferroni)]
    public async Task Of_several_promises_the_one_that_is_out_of_reach_is_named(ChanceMethod method)
    {
        var study = Separate().By(method);
        study.Variables[1].Upper = 5;

        var result = await host.PlanAsync(study);

        Assert.Equal("chanceConstraints[1].reliability", result.Report.Infeasibility.Field);
        Assert.InRange(result.MaxReliability, 0.498, 0.5);
        study.ChanceConstraints[1].Reliability = result.Report.Infeasibility.Reachable;
        Assert.NotEmpty((await host.PlanAsync(study)).Values);
    }

    [Fact]
    public async Task Promises_that_compete_are_all_named()
    {
        var study = Separate();
        study.Constraints.Add(AtMost(10 + Quantile(0.99) + Quantile(0.9) - 2, X(0), X(1)));

        var detail = (await host.PlanAsync(study)).Report.Detail;

        // Each gives up one deviation.
        Assert.Matches(@"together\. .* chanceConstraints\[0\] with 90\.\d+%, chanceConstraints\[1\] with 61", detail);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Binaries_match_brute_force(int seed)
    {
        var random = new Random(seed);
        double[] costs = [.. Enumerable.Range(0, 10).Select(_ => 1 + (4 * random.NextDouble()))];
        var yields = Array.ConvertAll(new int[4], _ => Array.ConvertAll(costs, _ => 3 * random.NextDouble()));
        var rows = yields.Select((row, i) => AtLeast(0, [.. row.Select((yield, j) => X(j, yield)), Q(i, -1)]));
        var study = Study(0.8, costs, [5, 5, 5, 5], (i, j) => i == j ? 4 : 0, rows).By(ChanceMethod.Hyperplanes, 1e-5);
        Array.ForEach([.. study.Variables], variable => variable.Binary = true);
        var best = Enumerable.Range(0, 1 << 10)
            .Where(set => yields.Aggregate(1.0, (product, row) => product * Phi((Sum(row, set) - 5) / 2)) >= 0.8)
            .Min(set => Sum(costs, set));

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(best, result.Objective, 1e-9);
        study.ChanceConstraints[0].Reliability = 0.99999;
        Array.ForEach([.. study.ChanceConstraints[0].Rows], row => row.Lower = 5);
        var highest = yields.Aggregate(1.0, (product, row) => product * Phi((row.Sum() - 10) / 2));
        Assert.InRange((await host.PlanAsync(study)).MaxReliability, 0.999 * highest, highest);

        static double Sum(double[] values, int set) => values.Where((_, j) => ((set >> j) & 1) == 1).Sum();
    }

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes, 7.5, 1)]
    [InlineData(ChanceMethod.Hyperplanes, 8.5, 0)]
    [InlineData(ChanceMethod.Sqp, 7.5, 1)]
    public async Task A_binary_is_taken_only_where_it_pays(ChanceMethod method, double price, double taken)
    {
        // It stands in for 2 of each of the four variables.
        var study = Cover(0.9, 0.5, 1, 1, 1, 1).By(method);
        study.Variables.Add(new DecisionVariable { Name = "x4", Cost = price, Binary = true });
        Array.ForEach([.. study.ChanceConstraints[0].Rows], row => row.Terms.Add(X(4, 2)));
        var level = Brent.FindRoot(x => CoverReliability(0.5, [x, x, x, x]) - 0.9, 3, 10);
        var optimum = (4 * level) + (taken * (price - 8));

        var result = await host.PlanAsync(study);

        Assert.Equal(taken, result.Values[4]);
        Assert.InRange(optimum, result.Bound, result.Objective);
        Assert.Equal(optimum, result.Objective, 1e-3 * optimum);
    }

    [Fact]
    public async Task Plans_without_any_chance_do_not_stall_the_search()
    {
        // The second demand is 10 less the first, so a total below 10 never covers both.
        var result = await host.PlanAsync(Cover(0.02, -1, 1, 1));

        var optimum = 10 + (2 * Quantile(0.51));
        Assert.InRange(result.Objective, optimum, 1.001 * optimum);
    }

    [Theory]
    [InlineData(3 - 1e-7, 1)]
    [InlineData(3 - 1e-4, 0)]
    public async Task A_row_without_variance_holds_within_the_solvers_tolerance(double value, double reliability)
    {
        var study = Study(0.9, [1], [3], (_, _) => 0, [AtLeast(0, X(0), Q(0, -1))]);
        study.Options.SimulationCount = 100;
        var cancellation = TestContext.Current.CancellationToken;
        var knowledge = new GaussianKnowledge(new ChanceModel(study), host, cancellation);

        var computed = await knowledge.MeasureAsync([value], cancellation);
        var simulated = new Simulation(study, [1], knowledge.Draw).Run([[value]], cancellation);

        Assert.Equal((reliability, reliability), (computed![0].Value, simulated[0][0].SimulatedReliability));
    }

    [Fact]
    public async Task A_large_mean_does_not_flatter_the_simulation()
    {
        var study = Study(0.9, [1], [1e9], (_, _) => 1, [AtLeast(0, X(0), Q(0, -1))]).By(ChanceMethod.Individual);

        Assert.Equal(0.9, (await host.PlanAsync(study)).SimulatedReliability, 0.005);
    }

    [Fact]
    public async Task Quantities_that_cancel_always_hold()
    {
        // q2 is the sum of the others.
        double[][] loadings = [[0.3, 0], [0.1, 0.7], [0.4, 0.7]];
        var study = Study(
            0.9,
            [1],
            [0, 0, 0],
            (i, j) => (loadings[i][0] * loadings[j][0]) + (loadings[i][1] * loadings[j][1]),
            [AtLeast(2, X(0), Q(0), Q(1), Q(2, -1))]);

        var result = await host.PlanAsync(study);

        Assert.Equal((2, 1), (result.Objective, result.SimulatedReliability));
    }

    [Fact]
    public async Task A_promise_that_costs_nothing_leaves_no_gap()
    {
        var study = Cover(0.9, 0.5, 1, 1, 1, 1, 1);
        Array.ForEach([.. study.Variables], variable => variable.Lower = 20);

        var result = await host.PlanAsync(study);

        Assert.Equal((100, 0, 1), (result.Objective, result.Gap, result.SimulatedReliability));
    }

    [Theory]
    [InlineData(-1e-9, 5.9978070)]
    [InlineData(-0.6931471805599453, 0)]
    [InlineData(-203.9171553710973, -20)]
    [InlineData(-804.6084420137538, -40)]
    public void The_probit_inverts_the_logarithm_of_Phi_in_both_tails(double log, double probit) =>
        Assert.Equal(probit, Probit.OfLog(log), 1e-6);

    /// <summary>Two demands, of which the first is promised 99% and the second 90%.</summary>
    private static ChanceConstrainedStudy Separate()
    {
        var study = Cover(0.99, 0, 1, 1);
        var rows = study.ChanceConstraints[0].Rows;
        study.ChanceConstraints.Add(new ChanceConstraint { Reliability = 0.9, Rows = { rows[1] } });
        rows.RemoveAt(1);
        return study;
    }
}
