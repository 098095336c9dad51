using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

/// <summary>Studies of real size.</summary>
public sealed class CaseTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static TheoryData<string> PglibCases => [.. KnownCosts.OfPglib.Keys];

    [Fact]
    public void The_ten_units_reach_their_known_optimum_even_without_branching()
    {
        const double Optimum = 563_937.69;
        var study = Example.Named("unit-commitment-10").ToStudy().UnitCommitment;

        var result = study.Solve(CommitmentMethod.Lagrangian, Cancellation);

        Assert.InRange(result.ExpectedCost, Optimum - 0.01, 1.001 * Optimum);
        Assert.InRange(result.LowerBound, 0.99 * Optimum, Optimum);
        Assert.Equal(Termination.LocallyOptimal, result.Report.Termination);
        Assert.Equal(result.ExpectedCost, result.Bounds[^1].ExpectedCost);
        Assert.Equal(result.Bounds.OrderBy(step => step.LowerBound), result.Bounds);
    }

    [Theory]
    [MemberData(nameof(PglibCases))]
    public async Task With_the_defaults_a_pglib_case_costs_within_half_a_percent_of_the_best_known(string name)
    {
        var path = Repository.PathOf($"../shared/data/unit-commitment/{name}.json");
        Assert.SkipUnless(File.Exists(path), "The data are in ../shared, which is not there.");
        var study = (await StudyFile.ReadAsync(path, Cancellation)).UnitCommitment;
        var known = KnownCosts.OfPglib[name];

        // Only the time limit is lifted, so that a loaded machine gives the same result. The benchmark has the times.
        study.TimeLimitSeconds = 3600;

        var result = study.Solve(default, Cancellation);

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.InRange(result.ExpectedCost, 0.995 * known, 1.005 * known);
        Assert.InRange(result.LowerBound, 0.99 * known, known);
    }

    [Fact]
    public void A_week_with_storage_reaches_its_gap_the_same_way_twice()
    {
        var week = SeededWeek.Create(seed: 1, scenarioCount: 4);
        week.GapTolerance = 0.01;

        var (first, second) = (week.Solve(default, Cancellation), week.Solve(default, Cancellation));

        Assert.InRange(first.Gap, 0, 0.01);
        Assert.Equal(first.Units, second.Units);
        Assert.Equal(first.PricePerMwh, second.PricePerMwh);
    }

    [Fact]
    public void A_fleet_too_slow_for_its_demand_follows_it_by_starts_and_stops()
    {
        var week = SeededWeek.Create(seed: 2, scenarioCount: 1);
        week.GapTolerance = 0.03;
        week.Plants.Clear();
        foreach (var unit in week.Units)
        {
            unit.RampUpMwPerHour = unit.RampDownMwPerHour = unit.MaxMw * (unit.HasStartLimitMw ? 0.1 : 0.4);
        }

        Assert.Equal(Termination.Optimal, week.Solve(CommitmentMethod.Lagrangian, Cancellation).Report.Termination);
    }

    [Fact]
    public void A_time_limit_before_any_schedule_gives_the_bound_and_says_so()
    {
        var week = SeededWeek.Create(seed: 1, scenarioCount: 2);
        week.TimeLimitSeconds = 1e-9;
        var repair = new OnStage("Repairing to a schedule", () => Assert.Fail("A stage began after the limit."));

        var result = CommitmentPlanner.Plan(week, repair, Cancellation);

        Assert.Equal(Termination.LimitReached, result.Report.Termination);
        Assert.StartsWith("No schedule was found within the time limit", result.Report.Detail);
        Assert.True(result.LowerBound > 0 && !result.HasExpectedCost);
    }

    [Fact]
    public void A_time_limit_gives_the_best_schedule_so_far()
    {
        var study = Example.Named("unit-commitment-10").ToStudy().UnitCommitment;
        (study.TimeLimitSeconds, study.GapTolerance) = (300, 0.005);
        var system = new PowerSystem(study, ScenarioTree.Chain(24));
        var result = new UnitCommitmentResult { Report = new() };
        var expire = new OnStage("Raising the lower bound", () => study.TimeLimitSeconds = 0);
        var bounds = new Bounds(study, new ProgressTracker(expire), Cancellation);

        var prices = new Decomposition(system, bounds, new Random(1)).Solve().Prices;
        new CommitmentVerdict(system, bounds, result).Write(prices);

        Assert.Equal(Termination.LimitReached, result.Report.Termination);
        Assert.InRange(result.Gap, 0.005, 0.05);
        new ScheduleAudit(study, system.Tree, result).Check();
    }

    [Theory]
    [InlineData(CommitmentMethod.Lagrangian, "Repairing to a schedule")]
    [InlineData(CommitmentMethod.Milp, "Branching on the extensive form")]
    public void Cancelling_ends_the_search(CommitmentMethod method, string stage)
    {
        var week = SeededWeek.Create(seed: 1, scenarioCount: 1);
        (week.Method, week.GapTolerance) = (method, 0);
        using var source = new CancellationTokenSource();
        var cancel = new OnStage(stage, () => source.CancelAfter(method == CommitmentMethod.Milp ? 400 : 0));

        Assert.ThrowsAny<OperationCanceledException>(() => CommitmentPlanner.Plan(week, cancel, source.Token));
    }

    private sealed class OnStage(string stage, Action act) : IProgress<Progress>
    {
        private bool wasReached;

        public void Report(Progress value)
        {
            if (value.Stage == stage && !wasReached)
            {
                wasReached = true;
                act();
            }
        }
    }
}
