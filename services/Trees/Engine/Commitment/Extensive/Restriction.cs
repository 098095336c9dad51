using EnergyMesh.Optimization;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>What a unit may still do at each node.</summary>
/// <param name="On">Whether it runs, or null where that is to be found.</param>
/// <param name="Output">The limits on its output above the minimum where it must run. Null leaves all free.</param>
internal sealed record UnitRestriction(bool?[] On, Limits[]? Output = null);

/// <summary>Decisions that are taken before the extensive form is built, and so make it smaller.</summary>
/// <param name="Units">One for each unit.</param>
internal sealed record Restriction(UnitRestriction[] Units)
{
    /// <summary>If given, the plants follow its schedule at every node outside its window.</summary>
    public (Schedule Schedule, bool[] Window)? PlantsFollow { get; init; }

    /// <summary>Fixes a commitment, and leaves the dispatch free.</summary>
    public static Restriction To(bool[][] on) =>
        new([.. on.Select(unit => new UnitRestriction(Array.ConvertAll(unit, runs => (bool?)runs)))]);
}
