namespace EnergyMesh.Probability.Engine;

/// <summary>Independent draws of a vector.</summary>
public sealed class Draws
{
    /// <summary>The most numbers in one sample.</summary>
    public const int MaxValueCount = 2_000_000;

    private readonly double[] values;
    private readonly int dimension;

    internal Draws(double[] values, int dimension, long proposalCount, DrawOutcome outcome)
    {
        this.values = values;
        this.dimension = dimension;
        ProposalCount = proposalCount;
        Outcome = outcome;
    }

    /// <summary>The number of draws. It is the number asked for only if the outcome is complete.</summary>
    public int Count => values.Length / dimension;

    /// <summary>The candidates that were tried, kept or not.</summary>
    public long ProposalCount { get; }

    /// <summary>Why the drawing ended.</summary>
    public DrawOutcome Outcome { get; }

    /// <summary>The components of one draw.</summary>
    public ReadOnlySpan<double> this[int draw] => values.AsSpan(draw * dimension, dimension);
}

/// <summary>Why a drawing ended.</summary>
public enum DrawOutcome
{
    /// <summary>All draws were made.</summary>
    Complete,

    /// <summary>The box has probability 0.</summary>
    EmptyBox,

    /// <summary>So few candidates were kept that the rest would take too long. Those made are exact.</summary>
    TooRare,
}
