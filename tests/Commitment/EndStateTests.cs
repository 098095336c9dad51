using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

public sealed class EndStateTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // By Bellman's principle, the rest of an optimal schedule is optimal from the state that its first part leaves.
    [Fact]
    public void The_next_window_costs_what_is_left_of_the_optimum()
    {
        var feasible = 0;
        for (var seed = 0; seed < 25; seed++)
        {
            var study = SmallStudies.RandomStudy(seed, unitCount: 5, periodCount: 7, isCoupled: true, isChain: true);
            study.Tree = null;
            study.ReserveMw.Clear();
            study.EndStateAfterPeriods = 1 + (seed % 5);
            var whole = study.Solve(CommitmentMethod.Milp, Cancellation);
            if (whole.HasExpectedCost)
            {
                feasible++;
                var rest = NextWindow(study, Assert.Single(whole.EndStates)).Solve(CommitmentMethod.Milp, Cancellation);

                var spent = study.Units.Zip(whole.Units, (unit, run) => Cost(unit, run, study.EndStateAfterPeriods));
                Assert.Equal(whole.ExpectedCost - spent.Sum(), rest.ExpectedCost, 1e-5);
            }
        }

        Assert.InRange(feasible, 8, 25);
    }

    [Fact]
    public void Each_scenario_ends_in_its_own_state()
    {
        var study = new UnitCommitmentStudy
        {
            PeriodHours = 0.5,
            Tree = new Tree { Parent = { -1, 0, 0 }, Probability = { 1, 0.5, 0.5 } },
            DemandMw = { 40, 30, 70 },
            Units =
            {
                new ThermalUnit { MinMw = 10, MaxMw = 50, CostPerMwh = 1, InitiallyOn = true },
                new ThermalUnit { MinMw = 10, MaxMw = 50, CostPerMwh = 9, InitialHours = 3 },
            },
        };

        var states = study.Solve(default, Cancellation).EndStates;

        Assert.Equal([1, 2], states.Select(state => state.Node));
        Assert.Equal(new UnitState { InitiallyOn = true, InitialMw = 30 }, states[0].Units[0]);
        Assert.Equal(new UnitState { InitialHours = 4 }, states[0].Units[1]);
        Assert.Equal(new UnitState { InitiallyOn = true, InitialHours = 0.5, InitialMw = 20 }, states[1].Units[1]);
    }

    [Theory]
    [InlineData(true, 9.999999, 0)]
    [InlineData(true, 20.000001, 0)]
    [InlineData(true, 20.01, 10)]
    [InlineData(true, 50.000001, 10)]
    [InlineData(false, 1e-7, 0)]
    public void An_output_that_passes_a_limit_by_rounding_is_on_it(bool isOn, double initialMw, double firstMw)
    {
        var study = new UnitCommitmentStudy { PeriodHours = 1, DemandMw = { 30 }, RenewableMw = { 30 } };
        study.Units.Add(new ThermalUnit { MinMw = 10, MaxMw = 50, CostPerMwh = 1, StopLimitMw = 20 });
        study.Units[0].InitiallyOn = isOn;
        study.Units[0].InitialMw = initialMw;

        Assert.Equal(firstMw, study.Solve(default, Cancellation).Units[0].OutputMw[0]);
    }

    private static UnitCommitmentStudy NextWindow(UnitCommitmentStudy study, EndState state)
    {
        var next = new UnitCommitmentStudy
        {
            PeriodHours = 1,
            GapTolerance = 0,
            DemandMw = { study.DemandMw.Skip(study.EndStateAfterPeriods) },
            RenewableMw = { study.RenewableMw.Skip(study.EndStateAfterPeriods) },
            MinRenewableMw = { study.MinRenewableMw.Skip(study.EndStateAfterPeriods) },
        };
        next.Units.AddRange(study.Units.Zip(state.Units, (unit, end) => new ThermalUnit(unit)
        {
            InitiallyOn = end.InitiallyOn,
            InitialHours = end.InitialHours,
            InitialMw = end.InitialMw,
        }));
        next.Plants.AddRange(study.Plants.Zip(
            state.Plants,
            (plant, end) => new StoragePlant(plant) { InitialMwh = end.InitialMwh, FinalMwh = plant.InitialMwh }));
        return next;
    }

    private static double Cost(ThermalUnit unit, UnitSchedule run, int periodCount)
    {
        var cost = 0.0;
        var hoursOff = unit.InitiallyOn ? 0 : unit.InitialHours;
        for (var period = 0; period < periodCount; period++)
        {
            if (run.On[period])
            {
                var starts = !(period == 0 ? unit.InitiallyOn : run.On[period - 1]);
                var step = unit.StartCosts.Where((step, k) => k == 0 || step.HoursOff <= hoursOff).Last();
                cost += BruteForce.Fuel(unit, run.OutputMw[period]) + (starts ? step.Cost : 0);
            }

            hoursOff = run.On[period] ? 0 : hoursOff + 1;
        }

        return cost;
    }
}
