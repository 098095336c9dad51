using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Comparing;

/// <summary>The runs that are ticked for a comparison: up to two that are solved, and of one kind.</summary>
public sealed class Selection
{
    private readonly List<Run> ticked = [];

    /// <summary>The older first, so that a comparison shows what has changed since.</summary>
    internal IReadOnlyList<Run> Runs => [.. ticked.OrderBy(run => run.CreateTime)];

    internal bool Has(Run run) => ticked.Exists(one => one.Id == run.Id);

    internal bool Allows(Run run) => Has(run)
        || (run.State == RunState.Succeeded && ticked.Count < 2 && ticked.TrueForAll(one => one.Kind == run.Kind));

    internal void Toggle(Run run)
    {
        if (ticked.RemoveAll(one => one.Id == run.Id) == 0 && Allows(run))
        {
            ticked.Add(run);
        }
    }

    internal void Clear() => ticked.Clear();
}
