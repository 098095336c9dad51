using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Commitment.Tests;

/// <summary>One unit that sells at random prices, with every limit that a unit can have.</summary>
public sealed class UnitTests
{
    [Fact]
    public void The_dynamic_program_equals_brute_force()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var (study, prices) = Market(seed);

            var best = new BruteForce(study).BestResponse(study.Units[0], prices);

            Assert.True(Math.Abs(best - Respond(study, prices)) < 1e-8, $"Seed {seed}");
        }
    }

    [Fact]
    public void In_one_scenario_the_program_with_exact_ramps_equals_brute_force()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (study, prices) = Market(seed, SmallStudies.Chain(1 + (seed % 16)));

            var best = new BruteForce(study).BestResponse(study.Units[0], prices);

            Assert.True(Math.Abs(best - Respond(study, prices)) < 1e-8, $"Seed {seed}");
        }
    }

    [Fact]
    public void In_one_scenario_slow_and_unequal_ramps_are_exact_too()
    {
        for (var seed = 0; seed < 15; seed++)
        {
            var (study, prices) = Market(seed, SmallStudies.Chain(20));
            var random = new Random(seed);
            study.Units[0].RampUpMwPerHour = 0.1 + random.NextDouble();
            study.Units[0].RampDownMwPerHour = 0.1 + random.NextDouble();

            Assert.True(Math.Abs(SolveRows(study, prices) - Respond(study, prices)) < 1e-4, $"Seed {seed}");
        }
    }

    [Fact]
    public void The_rows_of_the_extensive_form_equal_brute_force()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var (study, prices) = Market(seed);

            var best = new BruteForce(study).BestResponse(study.Units[0], prices);

            Assert.True(Math.Abs(best - SolveRows(study, prices)) < 1e-5, $"Seed {seed}");
        }
    }

    [Fact]
    public void Ramps_too_slow_for_the_ladder_are_relaxed_and_not_tightened()
    {
        var (study, prices) = Market(seed: 3, new Tree { Parent = { -1, 0, 1, 1 }, Probability = { 1, 1, 0.5, 0.5 } });
        study.Units[0] = new ThermalUnit
        {
            MinMw = 2,
            MaxMw = 42,
            CostCurve = { new CostPoint { Mw = 2, CostPerHour = 9 }, new CostPoint { Mw = 42, CostPerHour = 209 } },
            StartCosts = { new StartCost { Cost = 1 } },
            InitialHours = 9,
            RampUpMwPerHour = 1,
            RampDownMwPerHour = 2,
        };
        var system = study.ToSystem();

        Assert.True(Ladder.OfOutputs(system.Units[0], system).RampUp > 1);
        Assert.True(Respond(study, prices) <= new BruteForce(study).BestResponse(study.Units[0], prices));
    }

    [Theory]
    [InlineData(0.00048, 2e-5)]
    [InlineData(5, 3e-4)]
    public void Tangents_lie_just_below_a_quadratic_cost(double curvature, double share)
    {
        var unit = new ThermalUnit { MinMw = 150, MaxMw = 455, FixedCostPerHour = 1000, CostPerMwh = 16 };
        unit.QuadraticCostPerMw2Hour = curvature;
        var curve = new FuelCurve(unit);

        Assert.All(
            Enumerable.Range(150, 306), mw => Assert.InRange(Cost(mw) - curve.At(mw - 150), -1e-7, share * Cost(455)));

        double Cost(double mw) => 1000 + (16 * mw) + (curvature * mw * mw);
    }

    private static double Respond(UnitCommitmentStudy study, Prices prices)
    {
        var system = study.ToSystem();
        var supply = new double[2 * system.NodeCount];
        var cost = new PricedUnit(system, system.Units[0]).Respond(prices, supply, new float[system.NodeCount]);
        double[] offered = [.. prices.Energy, .. prices.Reserve];
        return cost - supply.Select((mw, k) => system.Weight[k % system.NodeCount] * offered[k] * mw).Sum();
    }

    private static double SolveRows(UnitCommitmentStudy study, Prices prices)
    {
        var system = study.ToSystem();
        var model = new LinearModel();
        var rows = new UnitRows(system, model, system.Units[0], null);
        foreach (var (node, weight) in system.Weight.Index())
        {
            var output = (system.Units[0].MinMw * rows.On[node]) + rows.Output[node];
            model.AddCost(-weight * prices.Energy[node], output);
            model.AddCost(-weight * prices.Reserve[node], rows.Reserve[node]);
        }

        var limits = new BranchingLimits(int.MaxValue, Gap: 0);
        var search = LinearSolvers.BranchAndBound(model, limits, null, 300, TestContext.Current.CancellationToken);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, search.Status);
        return search.Bound;
    }

    private static (UnitCommitmentStudy, Prices) Market(int seed, Tree? given = null)
    {
        var random = new Random(seed);
        var tree = given ?? SmallStudies.RandomTree(random, periodCount: random.Next(1, 11));
        var study = new UnitCommitmentStudy
        {
            PeriodHours = 1,
            Tree = tree,
            Units = { SmallStudies.RandomUnit(random, withRamps: seed % 5 > 0) },
            ReserveMw = { tree.Parent.Select(_ => 1.0) },
        };
        return (study, new Prices(
            [.. tree.Parent.Select(_ => (40 * random.NextDouble()) - 12)],
            [.. tree.Parent.Select(_ => random.Next(2) * 12 * random.NextDouble())]));
    }
}
