using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>Bundles a fan of scenarios into a tree, from the root forwards (Heitsch and Römisch).</summary>
public static class TreeBuilder
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(ScenarioTreeStudy study) => new ScenarioTreeValidation(study).Check();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static ScenarioTreeResult Build(
        ScenarioTreeStudy given, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        Validate(given);
        var result = new ScenarioTreeResult { Report = new Report { Method = "Forward selection, stage by stage" } };
        var study = ScenarioTreeDefaults.Apply(given, result.Report);
        var tracker = new ProgressTracker(progress);
        tracker.Begin(study.Fan is null ? "Drawing scenarios" : "Measuring the fan", until: 0.1);
        var fan = new Fan(study, cancellation);

        tracker.Begin("Selecting scenarios", until: 1, study.BranchingPeriods.Count + 1);
        Grow(study, fan, new GrowingTree(fan, result), tracker, cancellation);
        Conclude(study, fan, result);
        result.Report.IterationCount = tracker.IterationCount;
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static void Grow(
        ScenarioTreeStudy study, Fan fan, GrowingTree tree, ProgressTracker tracker, CancellationToken cancellation)
    {
        int[] starts = [.. study.BranchingPeriods, fan.PeriodCount];
        for (var period = 0; period < starts[0]; period++)
        {
            tree.AddTrunk(period);
        }

        var budget = study.Tolerance * study.Tolerance * fan.PeriodCount * fan.Varying.Length;
        var mostLeaves = Math.Min(study.ScenarioCount, fan.ScenarioCount);
        List<Branch> branches = [new(0, [.. Enumerable.Range(0, fan.ScenarioCount)])];
        for (var stage = 1; stage < starts.Length; stage++)
        {
            // What is left of the tolerance is spread over the periods left. A limit on scenarios is approached
            // geometrically, so that every stage may branch by the same factor.
            var (from, to) = (starts[stage - 1], starts[stage]);
            var allowance = Math.Max(0, budget - tree.Error) * (to - from) / (fan.PeriodCount - from);
            var share = mostLeaves < fan.ScenarioCount ? stage / (starts.Length - 1.0) : 1;
            var clusters = branches.ConvertAll(branch => new Cluster(fan, branch.Scenarios, from, to));
            ForwardSelection.Run(clusters, (int)Math.Round(Math.Pow(mostLeaves, share)), allowance, cancellation);
            branches = [.. clusters.SelectMany(cluster => cluster.Branches())];
            for (var period = from; period < to; period++)
            {
                cancellation.ThrowIfCancellationRequested();
                tree.AddBranches(period, branches);
            }

            tracker.Step(null);
        }

        tree.Finish();
    }

    private static void Conclude(ScenarioTreeStudy study, Fan fan, ScenarioTreeResult result)
    {
        var report = result.Report;
        var isTooFar = study.HasTolerance && result.Distance > study.Tolerance * (1 + 1e-9);
        report.Termination = isTooFar ? Termination.LimitReached : Termination.Converged;
        report.Detail = $"The tree keeps {result.ScenarioCount:N0} of {fan.ScenarioCount:N0} scenarios apart, "
            + $"at a distance of {result.Distance:G3} from the fan.";
        if (isTooFar)
        {
            var cause = study.ScenarioCount < fan.ScenarioCount
                ? "scenarioCount limits the branches"
                : "the scenarios differ before the first branching period";
            report.Warnings.Add($"The distance is above the tolerance of {study.Tolerance:G3}, because {cause}.");
        }

        if (study.Fan is not null && fan.Varying.Any(series => fan.Variance(series, 0) > 0))
        {
            report.Warnings.Add(
                "The scenarios differ in the first period, which a tree takes as known. The root has their mean.");
        }
    }
}
