namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>What a search minimises.</summary>
internal enum Goal
{
    /// <summary>The cost of a plan that keeps the promises: problem (10).</summary>
    Cost,

    /// <summary>The negative of the surplus: the max-p problem (28).</summary>
    Risk,
}

/// <summary>The best point so far with its value of the goal, and a bound on that of any other.</summary>
internal sealed record Bracket(double[]? Point, double Value, double Bound)
{
    public static Bracket Open { get; } = new(null, double.PositiveInfinity, double.NegativeInfinity);

    public double Width => Value - Bound;
}
