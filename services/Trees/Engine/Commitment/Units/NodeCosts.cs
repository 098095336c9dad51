namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// What a unit's choices at one node add to an objective, apart from starts. Running costs the sum of the entries for
/// its rung, for its phase and, unless it starts, for the rung that it comes from.
/// </summary>
internal abstract class NodeCosts(Unit unit, Ladder ladder)
{
    public Unit Unit { get; } = unit;

    public Ladder Ladder { get; } = ladder;

    /// <summary>Of staying off.</summary>
    public double Off { get; protected set; }

    /// <summary>What being off costs more in the first period after running.</summary>
    public double OfStop { get; protected set; }

    public double[] OfRung { get; } = new double[ladder.Rungs.Length];

    public double[] OfPhase { get; } = new double[4];

    /// <summary>By the last period's rung, when running on.</summary>
    public double[] OfRunningFrom { get; } = new double[ladder.Rungs.Length];

    /// <summary>By the last period's rung, when about to stop.</summary>
    public double[] OfStoppingFrom { get; } = new double[ladder.Rungs.Length];

    /// <summary>Sets the costs to those of a node.</summary>
    public abstract void MoveTo(int node);
}
