namespace EnergyMesh.Dashboard.Sessions;

/// <summary>What the user chose for the replay of one session.</summary>
public sealed record ReplaySettings
{
    /// <summary>The run whose plan the session operates, which has the worst path.</summary>
    public string? RunId { get; init; }

    /// <summary>The key of a <see cref="ReplaySource"/>. An unknown one stands for the first.</summary>
    public string Source { get; init; } = "";

    public string Pasted { get; init; } = "";

    /// <summary>Zero is as fast as the service answers.</summary>
    public int PeriodsPerSecond { get; init; } = 4;
}
