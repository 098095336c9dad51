using EnergyMesh.Common.V1;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

public sealed class OptimumTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_method_agrees_with_brute_force()
    {
        var feasible = 0;
        for (var seed = 0; seed < 25; seed++)
        {
            var study = SmallStudies.RandomStudy(seed, unitCount: 3, periodCount: 4, isCoupled: false);
            var optimum = new BruteForce(study).Optimum();
            feasible += double.IsFinite(optimum) ? 1 : 0;

            foreach (var method in new[] { CommitmentMethod.Auto, CommitmentMethod.Milp })
            {
                var result = study.Solve(method, Cancellation);
                Assert.Equal(optimum, result.HasExpectedCost ? result.ExpectedCost : double.PositiveInfinity, 1e-6);
                var verdict = result.HasExpectedCost ? Termination.Optimal : Termination.Infeasible;
                Assert.Equal(verdict, result.Report.Termination);
                Assert.Equal(!result.HasExpectedCost, result.HasInfeasibleNode);
            }
        }

        Assert.InRange(feasible, 6, 23);
    }

    [Fact]
    public void The_relaxation_brackets_the_optimum_with_ramps_and_storage()
    {
        var (feasible, excesses) = (0, new List<double>());
        for (var seed = 0; seed < 14; seed++)
        {
            var study = SmallStudies.RandomStudy(seed, unitCount: 6, periodCount: 5, isCoupled: true);

            var exact = study.Solve(CommitmentMethod.Milp, Cancellation);
            var relaxed = study.Solve(CommitmentMethod.Lagrangian, Cancellation);

            feasible += exact.HasExpectedCost ? 1 : 0;
            Assert.True(exact.HasExpectedCost || !relaxed.HasExpectedCost, $"Seed {seed}");
            Assert.True(!exact.HasExpectedCost || relaxed.HasLowerBound, $"Seed {seed}");
            if (relaxed.HasExpectedCost)
            {
                Assert.InRange(exact.ExpectedCost, relaxed.LowerBound - 1e-6, relaxed.ExpectedCost + 1e-6);
                excesses.Add((relaxed.ExpectedCost / exact.ExpectedCost) - 1);
            }
        }

        Assert.InRange(excesses.Count, Math.Max(6, feasible - 1), feasible);
        Assert.InRange(excesses.Average(), -1e-9, 0.01);
    }

    [Fact]
    public void Without_a_choice_to_switch_the_bound_meets_the_linear_program_and_so_do_the_prices()
    {
        var study = new UnitCommitmentStudy
        {
            PeriodHours = 0.5,
            GapTolerance = 0,
            DemandMw = { 60, 170 },
            Units =
            {
                new ThermalUnit { MaxMw = 100, CostPerMwh = 10, MustRun = true },
                new ThermalUnit { MaxMw = 100, CostPerMwh = 50, MustRun = true },
            },
        };
        study.Plants.Add(
            new StoragePlant { MaxGenerationMw = 50, MaxPumpingMw = 50, Efficiency = 0.8, CapacityMwh = 50 });

        // The cheap unit's spare 40 MW become 32 MW at the peak, so a MW in the trough is worth 0.8 of the dear one.
        foreach (var method in new[] { CommitmentMethod.Lagrangian, CommitmentMethod.Milp })
        {
            var result = study.Solve(method, Cancellation);
            Assert.Equal(0.5 * ((200 * 10) + (38 * 50)), result.ExpectedCost, 1e-6);
            Assert.Equal(result.ExpectedCost, result.LowerBound, 1e-3);
            Assert.Equal([40, 50], result.PricePerMwh.Select(price => Math.Round(price, 2)));
            Assert.Equal([16, 0], result.Plants[0].LevelMwh.Select(level => Math.Round(level, 6)));
        }
    }

    [Fact]
    public void Prices_where_the_units_are_at_a_limit_are_no_penalty()
    {
        var study = new UnitCommitmentStudy { PeriodHours = 1, GapTolerance = 0, DemandMw = { 150, 200, 0, 50, 180 } };
        study.ReserveMw.Add([0, 0, 0, 0, 20]);
        study.Units.Add(new ThermalUnit { MinMw = 50, MaxMw = 200, CostPerMwh = 20 });

        var result = study.Solve(CommitmentMethod.Milp, Cancellation);

        Assert.Equal(20, result.PricePerMwh[0], 1e-9);
        Assert.All(result.PricePerMwh.Concat(result.ReservePricePerMwh), price => Assert.InRange(price, 0, 20.001));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-40)]
    [InlineData(1e-300)]
    public void A_very_unlikely_branch_is_served_and_does_not_upset_the_optimum(double chance)
    {
        var study = new UnitCommitmentStudy { PeriodHours = 1, GapTolerance = 0, DemandMw = { 100, 100, 390, 390 } };
        study.Tree = new Tree { Parent = { -1, 0, 0, 0 }, Probability = { 1, 1 - (2 * chance), chance, chance } };
        study.Units.Add(new ThermalUnit { MinMw = 50, MaxMw = 200, CostPerMwh = 20, FixedCostPerHour = 100 });
        study.Units.Add(new ThermalUnit { MinMw = 50, MaxMw = 200, CostPerMwh = 30, FixedCostPerHour = 100 });

        foreach (var method in new[] { CommitmentMethod.Auto, CommitmentMethod.Milp })
        {
            var result = study.Solve(method, Cancellation);
            Assert.Equal(Termination.Optimal, result.Report.Termination);
            Assert.Equal(2 * (100 + (20 * 100)), result.ExpectedCost, 1e-3);
        }
    }

    [Fact]
    public void Quadratic_costs_are_dispatched_near_equal_marginal_cost()
    {
        var study = new UnitCommitmentStudy { PeriodHours = 1, GapTolerance = 0, DemandMw = { 300 } };
        study.Units.Add(new ThermalUnit { MaxMw = 250, CostPerMwh = 20, QuadraticCostPerMw2Hour = 0.01 });
        study.Units.Add(new ThermalUnit { MaxMw = 250, CostPerMwh = 20, QuadraticCostPerMw2Hour = 0.02 });

        var result = study.Solve(default, Cancellation);

        const double Optimum = (20 * 300) + (0.01 * 200 * 200) + (0.02 * 100 * 100);
        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.InRange(Optimum, result.LowerBound, result.ExpectedCost);
        Assert.InRange(result.Gap, 0, 1e-4);
    }

    [Fact]
    public void Times_and_ramps_are_in_hours_whatever_the_period()
    {
        var study = new UnitCommitmentStudy { PeriodHours = 0.25, DemandMw = { 15, 20, 20, 10, 10, 10 } };
        study.RenewableMw.Add([0, 0, 0, 10, 10, 10]);
        study.Units.Add(new ThermalUnit { MinMw = 10, MaxMw = 50, CostPerMwh = 4, MinUpHours = 1.1 });
        study.Units[0].RampUpMwPerHour = 20;

        var result = study.Solve(default, Cancellation);
        study.Units[0].RampUpMwPerHour = 19;

        Assert.Equal([15, 20, 20, 10, 10, 0], result.Units[0].OutputMw);
        Assert.Equal(75, result.ExpectedCost, 1e-9);
        Assert.Equal(14.75, study.Solve(default, Cancellation).Report.Infeasibility.Reachable, 1e-9);
    }
}
