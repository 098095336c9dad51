namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>What a layer over the general model knows of it, and its study cannot say.</summary>
/// <param name="TypicalSize">The size of an ordinary variable, from which the solvers' units are guessed.</param>
internal sealed record ModelHints(double TypicalSize = ModelHints.OrdinarySize)
{
    /// <summary>Without a hint, the middle of the range in which the solvers work best, on a log scale.</summary>
    private const double OrdinarySize = 32;

    /// <summary>
    /// Variables that count waste, such as spill. Of equally good plans, the one with their least sum is returned. It
    /// is for Gaussian models without a random matrix.
    /// </summary>
    public int[] Waste { get; init; } = [];
}
