using EnergyMesh.Common.V1;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Tests;

/// <summary>The methods, and what is derived from them, against the linear program.</summary>
public class OptimumTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_method_equals_the_linear_program_on_random_trees()
    {
        StorageMethod[] methods = [StorageMethod.BackwardPass, StorageMethod.Descent, StorageMethod.ExtensiveForm];
        Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var study = RandomStudies.Storage(seed);
            var optimum = study.Optimum();
            foreach (var result in methods.Select(method => study.Plan(method)))
            {
                Assert.Equal(Termination.Optimal, result.Report.Termination);
                AssertClose(optimum, result.ExpectedProfit);
                AssertClose(optimum, result.UpperBound);
            }
        });
    }

    [Fact]
    public void Perfect_information_is_worth_what_solving_each_scenario_alone_adds()
    {
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var study = RandomStudies.Storage(seed);
            var tree = ScenarioTree.From(study.Tree);
            var foreseen = tree.Leaves.ToArray().Sum(leaf => study.Tree.Probability[leaf] * Alone(leaf).Optimum());

            var result = study.Plan();

            AssertClose(foreseen, result.ExpectedProfit + result.ValueOfPerfectInformation);

            PumpedStorageStudy Alone(int leaf)
            {
                var alone = new PumpedStorageStudy { PeriodHours = study.PeriodHours, Plant = study.Plant };
                for (var node = leaf; node >= 0; node = study.Tree.Parent[node])
                {
                    alone.PricePerMwh.Insert(0, study.PricePerMwh[node]);
                }

                alone.Tree = ScenarioTree.Chain(alone.PricePerMwh.Count).ToMessage();
                return alone;
            }
        });
    }

    [Fact]
    public void A_marginal_value_lies_between_the_linear_programs_slopes_for_an_inflow_and_an_outflow()
    {
        const double Inflow = 0.01;
        var sharp = 0;
        foreach (var study in Enumerable.Range(0, 60).Select(RandomStudies.Storage))
        {
            var (result, optimum) = (study.Plan(), study.Optimum());
            for (var node = 0; node < study.PricePerMwh.Count; node += 17)
            {
                var multiplier = study.Tree.Probability[node] * result.MarginalValuePerMwh[node];
                var gain = (WithInflow(study, node, Inflow) - optimum) / Inflow;
                var cost = (optimum - WithInflow(study, node, -Inflow)) / Inflow;

                Assert.InRange(multiplier, gain - 1e-4, cost + 1e-4);
                sharp += cost - gain < 1e-4 && multiplier != 0 ? 1 : 0;
            }
        }

        Assert.True(sharp > 40, $"Only {sharp} values were pinned down.");
    }

    [Fact]
    public void The_descent_needs_no_step_from_an_optimum_and_few_from_that_of_nearby_prices()
    {
        var study = RandomStudies.Chain(500);
        var cold = study.Plan(StorageMethod.Descent);
        study.StartLevelMwh.Add(study.Plan().LevelMwh);
        Assert.Equal(0, study.Plan(StorageMethod.Descent).Report.IterationCount);

        for (var period = 0; period < 500; period += 10)
        {
            study.PricePerMwh[period] += 5;
        }

        var warm = study.Plan(StorageMethod.Descent);

        study.StartLevelMwh.Clear();
        AssertClose(study.Plan().ExpectedProfit, warm.ExpectedProfit);
        Assert.InRange(warm.Report.IterationCount, 1, cold.Report.IterationCount / 10);
    }

    [Fact]
    public void The_descent_repairs_a_start_that_the_plant_cannot_keep()
    {
        Assert.All(Enumerable.Range(0, 100), seed =>
        {
            var (study, random) = (RandomStudies.Storage(seed), new Random(seed));
            var best = study.Plan().ExpectedProfit;
            study.StartLevelMwh.Add(study.PricePerMwh.Select(_ => (900 * random.NextDouble()) - 200));

            AssertClose(best, study.Plan(StorageMethod.Descent).ExpectedProfit);
        });
    }

    [Fact]
    public void A_descent_that_is_cut_short_says_so_and_has_made_progress()
    {
        var study = RandomStudies.Chain(500);
        var reservoir = new Reservoir(study.Plant, 1, 500);
        using var scratch = new Scratch(500);
        var descent = new SubtreeDescent(ScenarioTree.Chain(500), reservoir, [.. study.PricePerMwh], scratch)
        {
            VisitLimit = 3000,
        };

        Assert.False(descent.Solve([], () => { }, Cancellation));
        Assert.InRange(descent.Schedule.Profit, 1, 0.99 * study.Plan().ExpectedProfit);
    }

    [Fact]
    public void The_backward_pass_can_be_used_again_without_allocating()
    {
        var study = Enumerable.Range(0, 30).Select(RandomStudies.Storage)
            .MaxBy(one => one.Plan().ValueOfPerfectInformation)!;
        var pass = new BackwardPass(ScenarioTree.From(study.Tree), study.Plant, study.PeriodHours);
        var (weights, cancellation) = (study.Weights(), Cancellation);
        pass.Solve(weights, cancellation);
        pass.Solve([.. weights.Reverse()], cancellation);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var profit = pass.Solve(weights, cancellation).Profit;

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        AssertClose(study.Optimum(), profit);
    }

    [Theory]
    [InlineData(100_000, 500)]
    [InlineData(3000, 1e5)]
    public void The_methods_agree_on_a_long_chain(int periods, double capacity)
    {
        var study = RandomStudies.Chain(periods);
        study.Plant.CapacityMwh = capacity;

        AssertClose(study.Plan().ExpectedProfit, study.Plan(StorageMethod.Descent).ExpectedProfit);
    }

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-5 + (1e-9 * Math.Abs(expected)));

    private static double WithInflow(PumpedStorageStudy study, int node, double inflow)
    {
        using var program = new ExtensiveForm(
            ScenarioTree.From(study.Tree), study.Plant, study.PeriodHours, study.Weights());
        var balance = program.Solver.Constraint(node);
        balance.SetBounds(balance.Lb() + inflow, balance.Ub() + inflow);
        var status = program.Solver.Solve();
        return status == Google.OrTools.LinearSolver.Solver.ResultStatus.OPTIMAL ? program.Profit : double.MinValue;
    }
}
