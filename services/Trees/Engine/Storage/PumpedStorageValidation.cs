using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal static class PumpedStorageValidation
{
    private const double MaxPieces = 2e10;

    private static readonly Interval Price = new(-1e9, 1e9);

    /// <returns>The study's tree.</returns>
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static ScenarioTree Check(PumpedStorageStudy study, Scratch scratch)
    {
        var (violations, count) = (new Violations(), study.PricePerMwh.Count);
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 168));
        violations.Plant("plant", study.Plant);
        if (count > 0 && !Price.Contains(TensorPrimitives.MaxMagnitude<double>(AsSpan(study.PricePerMwh))))
        {
            violations.Numbers("pricePerMwh", study.PricePerMwh, Price);
        }

        var tree = study.Tree is null ? null : TreeOrFault(study.Tree, scratch, violations);
        if (tree is not null)
        {
            violations.Require(
                count == tree.NodeCount,
                "pricePerMwh",
                $"has length {count}, but the tree has {tree.NodeCount} nodes. Give one price for each node, or "
                + "leave the tree out for one scenario.");
        }
        else if (study.Tree is null)
        {
            violations.Require(
                count is > 0 and <= ScenarioTree.MaxNodes,
                "pricePerMwh",
                $"has {count} periods; it must have 1 to {ScenarioTree.MaxNodes}.");
        }

        CheckMethod(study, violations);
        violations.ThrowIfAny();
        tree ??= ScenarioTree.Chain(count);
        CheckWork(study, tree);
        return tree;
    }

    private static ScenarioTree? TreeOrFault(Tree tree, Scratch scratch, Violations violations)
    {
        try
        {
            return ScenarioTree.From(tree, scratch);
        }
        catch (InvalidInputException refusal)
        {
            violations.Add(refusal.Violations[0].Field, refusal.Violations[0].Description);
            return null;
        }
    }

    private static void CheckMethod(PumpedStorageStudy study, Violations violations)
    {
        var count = study.PricePerMwh.Count;
        violations.Require(Enum.IsDefined(study.Method), "method", $"is {study.Method}, which is no known method.");
        violations.Require(
            study.Method != StorageMethod.ExtensiveForm || count <= ExtensiveForm.MaxNodes,
            "method",
            $"is STORAGE_METHOD_EXTENSIVE_FORM, which takes at most {ExtensiveForm.MaxNodes} nodes; "
            + $"the study has {count}.");
        if (study.StartLevelMwh.Count > 0)
        {
            violations.Series("startLevelMwh", study.StartLevelMwh, Interval.Finite, "pricePerMwh", count);
            violations.Require(
                study.Method == StorageMethod.Descent,
                "startLevelMwh",
                "is only used by the descent; set method to STORAGE_METHOD_DESCENT, or leave it out.");
        }
    }

    // A curve has at most two pieces for each node below it. For each scenario through it, it has about as many as
    // the periods that the weaker machine needs to cross the reservoir.
    private static void CheckWork(PumpedStorageStudy study, ScenarioTree tree)
    {
        var reservoir = new Reservoir(study.Plant, study.PeriodHours, tree.PeriodCount);
        var steps = new[] { reservoir.MaxFall, reservoir.MaxRise }.Where(step => step > 0);
        var crossing = reservoir.Capacity / steps.DefaultIfEmpty(double.PositiveInfinity).Min();
        var pieces = tree.PeriodCount * Math.Min(2.0 * tree.NodeCount, tree.Leaves.Length * (crossing + 2));
        if (pieces > MaxPieces)
        {
            throw new InvalidInputException(
                "plant.capacityMwh",
                $"takes {crossing:G4} periods to fill or empty. Over {tree.PeriodCount} periods and "
                + $"{tree.Leaves.Length} scenarios that needs up to {pieces:G2} steps, and the limit is "
                + $"{MaxPieces:G2}. Use longer periods, a shorter horizon or fewer scenarios.");
        }
    }
}
