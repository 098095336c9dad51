using System.Diagnostics;
using System.Numerics.Tensors;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;
using Google.Protobuf.Collections;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>Schedules a pumped storage plant on a tree of prices (Nowak, section 4).</summary>
public sealed class PumpedStoragePlanner
{
    private readonly PumpedStorageStudy study;
    private readonly Scratch scratch;
    private readonly ScenarioTree tree;
    private readonly Reservoir reservoir;
    private readonly ProgressTracker tracker;
    private readonly PumpedStorageResult result = new() { Report = new Report() };

    private PumpedStoragePlanner(PumpedStorageStudy given, Scratch scratch, IProgress<Progress> progress)
    {
        this.scratch = scratch;
        tree = PumpedStorageValidation.Check(given, scratch);

        // A large tree is costly to copy, so the study is copied only if a level has moved.
        var plant = given.Plant.WithSnappedLevels(tree.PeriodCount * given.PeriodHours);
        study = plant.Equals(given.Plant) ? given : new PumpedStorageStudy(given) { Plant = plant };
        reservoir = new Reservoir(study.Plant, study.PeriodHours, tree.PeriodCount);
        tracker = new ProgressTracker(progress);
    }

    private Report Report => result.Report;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(PumpedStorageStudy study)
    {
        using var scratch = ScratchFor(study);
        PumpedStorageValidation.Check(study, scratch);
    }

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">The schedule failed its independent check.</exception>
    public static PumpedStorageResult Plan(
        PumpedStorageStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var scratch = ScratchFor(study);
        var planner = new PumpedStoragePlanner(study, scratch, progress);
        var verdict = new StorageVerdict(planner.study, planner.tree, planner.result);
        verdict.NoteSettings();
        if (StorageChecks.CanReachEnd(planner.study.Plant, "plant", planner.tree, study.PeriodHours, planner.Report))
        {
            planner.Solve(cancellation);
            verdict.Conclude();
        }

        planner.Report.Seconds = clock.Elapsed.TotalSeconds;
        return planner.result;
    }

    private static Scratch ScratchFor(PumpedStorageStudy study) =>
        new(study.Tree?.Parent.Count ?? study.PricePerMwh.Count);

    private void Solve(CancellationToken cancellation)
    {
        if (tree.Leaves.Length == 1)
        {
            Schedule(cancellation);
            return;
        }

        var foresight = Task.Run(
            () => PerfectInformation.ExpectedProfit(tree, reservoir, AsSpan(study.PricePerMwh), cancellation),
            CancellationToken.None);
        try
        {
            Schedule(cancellation);
        }
        finally
        {
            // It reads the tree, whose memory is about to be given back.
            ((Task)foresight).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        result.ValueOfPerfectInformation = Math.Max(0, foresight.GetAwaiter().GetResult() - result.ExpectedProfit);
    }

    private void Schedule(CancellationToken cancellation)
    {
        tracker.Begin("Scheduling the plant", until: 0.8, tree.NodeCount);
        var weight = scratch.Rent<double>();
        TensorPrimitives.Multiply(tree.Probability, AsSpan(study.PricePerMwh), weight);
        Report.Termination = Termination.Optimal;
        var schedule = study.Method switch
        {
            StorageMethod.Descent => Descend(new SubtreeDescent(tree, reservoir, weight, scratch), cancellation),
            StorageMethod.ExtensiveForm => SolveExtensiveForm(weight, cancellation),
            _ => new BackwardPass(tree, reservoir, new StorageSchedule(scratch.Rent<double>))
                .Solve(weight.AsSpan(0, tree.NodeCount), cancellation),
        };

        tracker.Begin("Valuing stored energy and foresight", until: 1);
        result.ExpectedProfit = schedule.Profit;
        schedule.GenerationMw.AsSpan(0, tree.NodeCount).CopyTo(PerNode(result.GenerationMw));
        schedule.PumpingMw.AsSpan(0, tree.NodeCount).CopyTo(PerNode(result.PumpingMw));
        schedule.LevelMwh.AsSpan(0, tree.NodeCount).CopyTo(PerNode(result.LevelMwh));
        MarginalValues.Find(tree, reservoir, weight, schedule.LevelMwh, PerNode(result.MarginalValuePerMwh));
        var isOptimal = Report.Termination == Termination.Optimal;
        result.UpperBound = StorageAudit.Check(study, study.Tree ?? tree.ToMessage(), result, isOptimal);
    }

    private StorageSchedule Descend(SubtreeDescent descent, CancellationToken cancellation)
    {
        var isOptimal = descent.Solve(AsSpan(study.StartLevelMwh), () => tracker.Step(null), cancellation);
        Report.Termination = isOptimal ? Termination.Optimal : Termination.LimitReached;
        Report.IterationCount = tracker.IterationCount;
        return descent.Schedule;
    }

    private StorageSchedule SolveExtensiveForm(double[] weight, CancellationToken cancellation)
    {
        using var program = new ExtensiveForm(tree, study.Plant, study.PeriodHours, weight[..tree.NodeCount]);
        var schedule = new StorageSchedule(tree.NodeCount);
        schedule.Approach(tree, reservoir, program.Solve(cancellation));
        schedule.FollowLevels(tree, reservoir, weight);
        Report.IterationCount = (int)program.Solver.Iterations();
        return schedule;
    }

    private Span<double> PerNode(RepeatedField<double> list)
    {
        SetCount(list, tree.NodeCount);
        return AsSpan(list);
    }
}
