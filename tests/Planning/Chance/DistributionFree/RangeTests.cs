using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using Grpc.Core;
using static EnergyMesh.Planning.Tests.DistributionFree.SmallModels;

namespace EnergyMesh.Planning.Tests.DistributionFree;

public class RangeTests(PlanningHost host)
{
    private const int ItemCount = 6;

    [Fact]
    public async Task Cones_and_knapsacks_choose_the_best_of_all_binary_plans()
    {
        var feasibleCount = 0;
        for (var seed = 0; seed < 24; seed++)
        {
            var study = Knapsacks(seed);
            study.Options.Compare.Add([ChanceMethod.Individual, ChanceMethod.RobustKnapsack]);
            study.Options.Budget = 1 + (seed % 7);
            var (oracle, risk) = (new RangeOracle(study), 1 - study.ChanceConstraints[0].Reliability);
            var sideCount = oracle.Sides(new double[ItemCount]).Count;

            var result = await host.PlanAsync(study);

            AssertCheapest(
                study, Bits(ItemCount).Where(x => oracle.KeepsCones(x, _ => risk / sideCount)), result.Comparison[0]);
            var alone = Bits(ItemCount).Where(x => oracle.KeepsCones(x, row => row.HasUpper ? risk / 2 : risk));
            AssertCheapest(study, alone, result.Comparison[1]);
            AssertCheapest(
                study, Bits(ItemCount).Where(x => oracle.KeepsKnapsack(x, study.Options.Budget)), result.Comparison[2]);
            feasibleCount += result.Values.Count > 0 ? 1 : 0;
            foreach (var outcome in result.Comparison.Where(outcome => outcome.Values.Count > 0))
            {
                var exact = oracle.TwoPointReliability(outcome.Values);
                Assert.Equal(exact, outcome.SimulatedReliability, 0.05);
                Assert.True(!outcome.GuaranteesReliability || exact >= 1 - risk);
            }
        }

        Assert.InRange(feasibleCount, 8, 22);
    }

    [Fact]
    public async Task Inner_outer_bounds_every_plan_that_keeps_the_promise_and_the_default_budget_keeps_it()
    {
        var checkedCount = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var study = Knapsacks(seed);
            study.Options.Method = ChanceMethod.InnerOuter;
            study.Options.Compare.Add(ChanceMethod.RobustKnapsack);
            var (oracle, promise) = (new RangeOracle(study), study.ChanceConstraints[0].Reliability);

            var result = await host.PlanAsync(study);

            Assert.Equal([false, true], result.Comparison.Select(outcome => outcome.GuaranteesReliability));
            var cheaper = Bits(ItemCount).Where(x => !result.HasBound || study.Cost(x) < result.Bound - 1e-6);
            Assert.All(cheaper, x => Assert.True(oracle.TwoPointReliability(x) < promise));
            if (result.Comparison[1].Values is { Count: > 0 } robust)
            {
                checkedCount++;
                Assert.True(oracle.TwoPointReliability(robust) >= promise);
            }
        }

        Assert.True(checkedCount >= 4);
    }

    // Each row needs 1 from units of 0 to 2. Six of them give an inner margin of 2.9 at 50%, so four secure a row.
    [Fact]
    public async Task Inner_outer_secures_the_row_that_is_cheap_to_secure()
    {
        var study = Study(
            Enumerable.Range(0, 12).Select(j => new DecisionVariable { Cost = j < 6 ? 1 : 10, Binary = true }),
            0.5,
            Enumerable.Range(0, 12).Chunk(6).Select(units => AtLeast(1, units.Select(j => Term(1, x: j, q: j)))),
            Ranges(Enumerable.Repeat((0.0, 1.0, 2.0), 12)));
        study.Options.Method = ChanceMethod.InnerOuter;

        var result = await host.PlanAsync(study);

        Assert.Equal([4, 0], result.Values.Chunk(6).Select(units => units.Sum()));
        Assert.Contains("secures 1 of 2", result.Report.Detail);
        Assert.Contains(result.Report.Warnings, warning => warning.Contains("in only 0%"));
    }

    // By symmetry all take the same x, and n x / 2 - x √(n ln(1/ε) / 2) = 1. With few, the worst case asks for less.
    [Theory]
    [InlineData(40)]
    [InlineData(3)]
    public async Task Equal_units_share_the_load_as_the_closed_form_says(int count)
    {
        var study = Study(
            Enumerable.Repeat(new DecisionVariable { Cost = 1 }, count),
            0.95,
            [AtLeast(1, Enumerable.Range(0, count).Select(j => Term(1, x: j, q: j)))],
            Ranges(Enumerable.Repeat((0.5, 1.0, 1.5), count)));

        var result = await host.PlanAsync(study);

        var expected = count / (count - Math.Min(count / 2.0, Math.Sqrt(count * Math.Log(20) / 2)));
        Assert.Equal(expected, result.Objective, 1e-6);
        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Contains("one end of its range or the other", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task A_quantity_in_many_terms_is_one_risk_and_not_many()
    {
        var study = Study(
            Enumerable.Repeat(new DecisionVariable { Cost = 1, Upper = 0.1 }, 40),
            0.95,
            [AtLeast(1, Enumerable.Range(0, 40).Select(j => Term(1, x: j, q: 0)))],
            Ranges((0.5, 1, 1.5)));

        Assert.Equal(2, (await host.PlanAsync(study)).Objective, 1e-9);
    }

    [Fact]
    public async Task A_mixed_plan_is_the_best_over_a_scan_of_its_continuous_part()
    {
        for (var seed = 0; seed < 12; seed += 2)
        {
            var study = Knapsacks(seed);
            (study.Variables[0].Binary, study.Variables[0].Upper) = (false, 8);
            var (oracle, risk) = (new RangeOracle(study), (1 - study.ChanceConstraints[0].Reliability) / 2);
            var plans = Bits(ItemCount - 1).Where(rest => oracle.KeepsCones([8, .. rest], _ => risk)).Select(rest =>
            {
                var (low, high) = (0.0, 8.0);
                while (high - low > 1e-6)
                {
                    var middle = (low + high) / 2;
                    (low, high) = oracle.KeepsCones([middle, .. rest], _ => risk) ? (low, middle) : (middle, high);
                }

                return rest.Prepend(high).ToArray();
            });

            AssertCheapest(study, plans, (await host.PlanAsync(study)).Comparison[0]);
        }
    }

    // The MILP's proposals may miss the cones, so a time limit would otherwise find no plan.
    [Fact]
    public void Many_knapsacks_have_a_plan_before_the_first_branch()
    {
        var random = new Random(1);
        var study = Study(
            Enumerable.Range(0, 60).Select(_ => new DecisionVariable { Cost = random.Between(1, 5), Binary = true }),
            0.9,
            Enumerable.Range(0, 60).Chunk(15)
                .Select(units => AtLeast(9, units.Select(j => Term(random.Between(1, 3), x: j, q: j)))),
            Ranges(Enumerable.Repeat((0.0, 0.9, 1.0), 60)));
        study.Options.RelativeGap = 0.5;
        var (model, proposalCount) = (new ChanceModel(study), 0);
        var effort = new Effort(300, (cost, _) => proposalCount += double.IsFinite(cost) ? 1 : 0, default);

        var plan = new HoeffdingMethod(model, RangeSide.Of(model, study.Uncertainty.Ranges), effort).Joint();

        Assert.Equal(0, proposalCount);
        Assert.True(new RangeOracle(study).KeepsCones(plan.Values!, _ => 0.1 / 4));
    }

    // Twenty loads of -1 to 1 stay under 6 except with chance exp(-2 × 36 / 80), by Hoeffding.
    [Theory]
    [InlineData(6, 0.59343)]
    [InlineData(20, 1)]
    [InlineData(-1, 0)]
    public async Task The_highest_reliability_is_that_of_Hoeffdings_bound(double capacity, double highest)
    {
        var row = AtLeast(0, [Term(1, x: 0), .. Enumerable.Range(0, 20).Select(i => Term(-1, q: i))]);
        var loads = Ranges(Enumerable.Repeat((-1.0, 0.0, 1.0), 20));
        var study = Study([new() { Cost = 1, Lower = -5, Upper = capacity }], 0.9, [row], loads);
        study.Options.Compare.Add(ChanceMethod.MaxReliability);

        var result = await host.PlanAsync(study);

        Assert.InRange(result.MaxReliability, highest - 3e-4, highest + 1e-5);
        Assert.Equal(highest < 0.9, result.Report.Termination == Termination.Infeasible);
        Assert.Equal(highest > 0.9, result.Comparison[1].GuaranteesReliability);
    }

    // At the means the stakes cost nothing. Only the cone, 2 x κ √2 ≤ 1 for equal ones, holds them.
    [Fact]
    public async Task A_cone_bounds_free_variables_or_the_model_is_called_unbounded()
    {
        var study = Study(
            Enumerable.Repeat(new DecisionVariable { Cost = -1, Lower = double.NegativeInfinity }, 2),
            0.2,
            [AtLeast(-1, Term(1, x: 0, q: 0), Term(1, x: 1, q: 1))],
            Ranges((-1, 0, 1), (-1, 0, 1)));
        var bounded = await host.PlanAsync(study);
        study.ChanceConstraints[0].Rows[0].Terms.Add([Term(0.46, x: 0), Term(0.46, x: 1)]);
        var barely = await host.PlanAsync(study);
        study.ChanceConstraints[0].Rows[0].Terms.Add(Term(0.1, x: 0));

        var refusal = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));

        var margin = Math.Sqrt(-Math.Log(0.8));
        Assert.Equal(-1 / margin, bounded.Objective, 1e-5);
        Assert.Equal(-1 / (margin - 0.46), barely.Objective, 0.01);
        Assert.Contains("unbounded", refusal.AsRefusal()!.Message);
    }

    [Fact]
    public void A_budgets_risk_is_above_that_of_hostile_laws_and_below_Hoeffdings()
    {
        var risks = RobustKnapsack.RiskByBudget([.. Enumerable.Repeat(0.2, 12)]);

        Assert.Equal((1, 0), (risks[0], risks[12]));
        for (var budget = 3; budget < 12; budget++)
        {
            // Each quantity jumps just so far that this many of them pass the budget.
            foreach (var jumps in Enumerable.Range(budget + 1, 12 - budget))
            {
                var chance = 0.2 / ((budget + 1e-9) / jumps);
                Assert.True(risks[budget] >= 1 - MathNet.Numerics.Distributions.Binomial.CDF(chance, 12, jumps - 1));
            }

            Assert.True(risks[budget] <= Math.Exp(-2 * Math.Pow(budget - 2.4, 2) / 12));
        }
    }

    [Theory]
    [InlineData(ChanceMethod.InnerOuter, "to be bounded; that of \"q0\" is not")]
    [InlineData(ChanceMethod.RobustKnapsack, "to keep its sign; that of \"q0\" does not")]
    [InlineData(ChanceMethod.Ellipsoid, "for this uncertainty it must be one of CHANCE_METHOD_HOEFFDING")]
    public async Task A_method_that_does_not_suit_is_refused(ChanceMethod method, string cause)
    {
        var study = Study([new() { Lower = -1 }], 0.9, [AtLeast(1, Term(1, x: 0, q: 0))], Ranges((1, 2, 3)));
        study.Options.Compare.Add(method);

        var refusal = (await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study))).AsRefusal()!;

        Assert.Equal("options.compare[0]", refusal.Violations[0].Field);
        Assert.Contains(cause, refusal.Message);
    }

    /// <summary>Two rows over six binaries, two of which share a quantity. An odd seed adds an upper limit.</summary>
    private static ChanceConstrainedStudy Knapsacks(int seed)
    {
        var random = new Random(seed);
        var items = Enumerable.Range(0, ItemCount).ToList();
        var rows = Array.ConvertAll(new int[2], _ => AtLeast(
            random.Between(0, 3),
            [.. items.Select(j => Term(random.Between(1, 3), x: j, q: Math.Min(j, 4))), Term(-1, q: 5)]));
        if (seed % 2 == 1)
        {
            rows[0].Upper = rows[0].Lower + random.Between(4, 10);
        }

        return Study(
            items.Select(_ => new DecisionVariable { Cost = random.Between(1, 5), Binary = true }),
            random.Between(0.4, 0.95),
            rows,
            Ranges(items.Select(_ => (random.Between(0.1, 0.6), random.Between(0.7, 1), 1.1))));
    }
}
