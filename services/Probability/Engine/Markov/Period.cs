namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>
/// One step Z = Correlation × (the Z before) + Innovation × (a standard normal), and the window in which Z is
/// integrated against exp(-Slope × Z). Z is the distance of Sign × X from its most likely path.
/// </summary>
internal readonly record struct Period
{
    public required double Sign { get; init; }

    public required double Correlation { get; init; }

    public required double Innovation { get; init; }

    public required double Slope { get; init; }

    public required Interval Window { get; init; }

    /// <summary>Whether the window starts at the lower limit, and not where the density has died away.</summary>
    public required bool TouchesLower { get; init; }

    public required bool TouchesUpper { get; init; }

    /// <summary>The window is cut into this many equal panels.</summary>
    public required int PanelCount { get; init; }

    public required int PanelSize { get; init; }

    public int NodeCount => PanelCount * PanelSize;
}
