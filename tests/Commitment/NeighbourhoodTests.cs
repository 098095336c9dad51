using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

public sealed class NeighbourhoodTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Any_neighbourhood_of_the_optimum_holds_it_and_nothing_cheaper()
    {
        var feasible = 0;
        for (var seed = 0; seed < 16; seed++)
        {
            var study = SmallStudies.RandomStudy(seed, unitCount: 5, periodCount: 5, isCoupled: true);
            var system = study.ToSystem();
            var whole = NewBounds(study);
            ExtensiveSolver.BranchAndBound(system, whole, int.MaxValue, tolerance: 0);
            if (whole.Best is not { } optimum)
            {
                continue;
            }

            feasible++;
            var restricted = NewBounds(study);
            var limits = new BranchingLimits(int.MaxValue, Gap: 0);
            var neighbourhood = Around(optimum, new Random(seed));
            restricted.Offer(ExtensiveSolver.Improve(system, restricted, neighbourhood, optimum, limits).Found);

            Assert.Equal(optimum.Cost, restricted.Best!.Cost, 1e-5);
            var result = new UnitCommitmentResult { Report = new() };
            new CommitmentVerdict(system, restricted, result).Write(new Prices([], []));
            new ScheduleAudit(study, system.Tree, result).Check();
        }

        Assert.InRange(feasible, 6, 16);
    }

    [Fact]
    public void Where_local_search_ends_above_the_gap_the_default_method_goes_on_and_closes_it()
    {
        var study = WindyDay(seed: 1);

        var relaxed = study.Solve(CommitmentMethod.Lagrangian, Cancellation);
        var first = study.Solve(default, Cancellation);
        var second = study.Solve(default, Cancellation);

        Assert.Equal(Termination.LocallyOptimal, relaxed.Report.Termination);
        Assert.Equal(Termination.Optimal, first.Report.Termination);
        Assert.Contains("neighbourhood search", first.Report.Method);
        Assert.InRange(first.ExpectedCost, relaxed.LowerBound, relaxed.ExpectedCost);
        Assert.Equal(first.Units, second.Units);
    }

    [Fact]
    public void The_search_finds_a_schedule_from_one_that_misses_demand()
    {
        var study = WindyDay(seed: 1);
        var system = study.ToSystem();
        var bounds = NewBounds(study);
        var ascent = new DualAscent(system, bounds);
        ascent.Climb(precision: 1e-4, mostIterations: 400);
        bool[][] idle = [.. system.Units.Select(_ => new bool[system.NodeCount])];
        bounds.Offer(ExtensiveSolver.Dispatch(system, idle, 300, Cancellation)?.Schedule);
        Assert.False(bounds.Nearest!.IsFeasible);

        new NeighbourhoodSearch(system, ascent.Guide(), bounds, new Random(1)).Descend(bounds.Nearest);

        Assert.InRange(bounds.Gap, 0, study.GapTolerance);
    }

    [Fact]
    public void A_study_without_a_schedule_goes_to_its_proof_after_one_descent()
    {
        var study = DipBelowEveryMinimum(unitCount: 101);
        var system = study.ToSystem();
        var tracker = new ProgressTracker(new Progress<Progress>());
        var bounds = new Bounds(study, tracker, Cancellation);
        var guide = new Decomposition(system, bounds, new Random(1)).Solve(explores: false);
        Assert.False(GapClosing.IsSmall(system) || bounds.IsDone);
        var before = tracker.IterationCount;

        new GapClosing(system, guide, bounds, new Random(1)).Run();

        // One descent has three passes of one window each, and branch and bound counts once.
        Assert.True(bounds.IsInfeasible);
        Assert.Equal(4, tracker.IterationCount - before);
    }

    [Theory]
    [InlineData(101, false)]
    [InlineData(1001, true)]
    public void A_study_too_large_to_branch_on_is_told_which_method_can_prove_it_infeasible(int unitCount, bool isTold)
    {
        var study = DipBelowEveryMinimum(unitCount);
        study.TimeLimitSeconds = 1e-9;

        var report = study.Solve(default, Cancellation).Report;

        Assert.Equal(Termination.LimitReached, report.Termination);
        Assert.Equal(isTold, report.Detail.Contains("COMMITMENT_METHOD_MILP"));
    }

    /// <summary>A share of a unit could meet the dip, so the relaxation does not see that no schedule does.</summary>
    private static UnitCommitmentStudy DipBelowEveryMinimum(int unitCount) => new()
    {
        PeriodHours = 1,
        TimeLimitSeconds = 300,
        Tree = SmallStudies.Chain(6),
        DemandMw = { 300, 400, 50, 300, 400, 300 },
        Units =
        {
            Enumerable.Range(0, unitCount).Select(k => new ThermalUnit { MinMw = 60, MaxMw = 100, CostPerMwh = k }),
        },
    };

    private static Bounds NewBounds(UnitCommitmentStudy study) =>
        new(new(study) { TimeLimitSeconds = 300 }, new ProgressTracker(new Progress<Progress>()), Cancellation);

    private static Restriction Around(Schedule schedule, Random random)
    {
        var window = Array.ConvertAll(schedule.Renewable, _ => random.Next(2) == 0);
        var units = schedule.On.Zip(schedule.Output, (on, output) => new UnitRestriction(
            Array.ConvertAll(on, runs => random.Next(3) > 0 ? runs : (bool?)null),
            Array.ConvertAll(output, mw => new Limits(mw - random.Next(2), mw + random.Next(3)))));
        return new Restriction([.. units]) { PlantsFollow = (schedule, window) };
    }

    /// <summary>An invented fleet whose slow ramps must hold the reserve while the wind comes and goes.</summary>
    private static UnitCommitmentStudy WindyDay(int seed)
    {
        const int Hours = 16;
        var random = new Random(seed);
        var study = new UnitCommitmentStudy { PeriodHours = 1, GapTolerance = 0.01, Tree = SmallStudies.Chain(Hours) };
        for (var k = 0; k < 60; k++)
        {
            var isPeaker = k % 4 == 0;
            var capacity = 50 + (200 * random.NextDouble());
            var ramp = capacity * (isPeaker ? 1 : 0.1 + (0.1 * random.NextDouble()));
            study.Units.Add(new ThermalUnit
            {
                MinMw = 0.3 * capacity,
                MaxMw = capacity,
                FixedCostPerHour = 4 * capacity,
                CostPerMwh = (isPeaker ? 150 : 10) + (30 * random.NextDouble()),
                StartCosts = { new StartCost { Cost = 30 * capacity } },
                MinUpHours = isPeaker ? 1 : 4,
                RampUpMwPerHour = ramp,
                RampDownMwPerHour = 1.1 * ramp,
            });
        }

        for (var hour = 0; hour < Hours; hour++)
        {
            study.DemandMw.Add(4000);
            study.ReserveMw.Add(hour == 0 ? 0 : 200);
            study.RenewableMw.Add(Math.Max(0, 2400 + (1500 * Math.Cos(hour / 1.5)) - (500 * random.NextDouble())));
        }

        return study;
    }
}
