namespace EnergyMesh.Hosting;

/// <summary>The sidecar of this process. A class, since a record would print its tokens.</summary>
public sealed class DaprOptions
{
    /// <summary>What the sidecar sends as <c>dapr-api-token</c>. With it set, calls need credentials.</summary>
    public string? AppToken { get; init; }
}
