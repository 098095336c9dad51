using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Schedules thermal units and storage plants on a scenario tree (Nowak 1996), with a proven gap.</summary>
public static class CommitmentPlanner
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(UnitCommitmentStudy study) => new CommitmentValidation(study).Check();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">The schedule failed its independent check.</exception>
    public static UnitCommitmentResult Plan(
        UnitCommitmentStudy given, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var tree = new CommitmentValidation(given).Check();
        var result = new UnitCommitmentResult { Report = new Report() };
        var study = WithDefaults(given, result.Report);
        SnapCarriedStates(study, tree.PeriodCount * study.PeriodHours);
        var system = new PowerSystem(study, tree);
        var tracker = new ProgressTracker(progress) { Minimizes = true };
        if (!new Shortfalls(system, result).FindPlain())
        {
            var bounds = new Bounds(study, tracker, cancellation);
            var prices = Solve(study, system, bounds, result.Report);
            new CommitmentVerdict(system, bounds, result).Write(prices);
            if (result.HasExpectedCost)
            {
                bounds.Begin("Checking the schedule", until: 1);
                new ScheduleAudit(study, tree, result).Check();
                result.EndStates.AddRange(new EndStates(study, tree, result).All());
            }
        }

        result.Report.IterationCount = tracker.IterationCount;
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static Prices? Solve(UnitCommitmentStudy study, PowerSystem system, Bounds bounds, Report report)
    {
        if (study.Method == CommitmentMethod.Milp)
        {
            report.Method = "Branch and bound on the extensive form (SCIP)";
            bounds.Begin("Branching on the extensive form", until: 0.95);
            return ExtensiveSolver.BranchAndBound(system, bounds, int.MaxValue, bounds.Tolerance);
        }

        report.Method = "Lagrangian relaxation with a proximal bundle method";
        var random = new Random((int)study.Seed);
        var closesGap = study.Method == CommitmentMethod.Auto;

        // In a single scenario, neighbourhood search finds in seconds what local search does not find at all.
        var explores = !closesGap || GapClosing.IsSmall(system) || !system.IsDeterministic;
        var guide = new Decomposition(system, bounds, random).Solve(explores);
        if (closesGap && !bounds.IsDone)
        {
            var closing = new GapClosing(system, guide, bounds, random);
            closing.Run();
            report.Method += $", then {closing.Method} (SCIP)";
        }

        return guide.Prices;
    }

    private static UnitCommitmentStudy WithDefaults(UnitCommitmentStudy given, Report report)
    {
        var study = given.Clone();
        study.GapTolerance = study.HasGapTolerance ? study.GapTolerance : report.Default("gapTolerance", 0.005);
        study.TimeLimitSeconds =
            study.HasTimeLimitSeconds ? study.TimeLimitSeconds : report.Default("timeLimitSeconds", 300);
        study.Seed = study.HasSeed ? study.Seed : report.Default("seed", 1u);
        if (study.Method == CommitmentMethod.Unspecified)
        {
            report.Default("method", "COMMITMENT_METHOD_AUTO");
            study.Method = CommitmentMethod.Auto;
        }

        return study;
    }

    private static void SnapCarriedStates(UnitCommitmentStudy study, double horizonHours)
    {
        foreach (var unit in study.Units.Where(unit => unit.HasInitialMw))
        {
            unit.InitialMw = UnitChecks.SnappedInitialMw(unit);
        }

        for (var i = 0; i < study.Plants.Count; i++)
        {
            study.Plants[i] = study.Plants[i].WithSnappedLevels(horizonHours);
        }
    }
}
