namespace EnergyMesh.Runs.Storage;

/// <summary>What replicas tell each other.</summary>
internal static class Subjects
{
    /// <summary>A run may be ready for a worker. Whoever adds or claims a run also takes turns on this.</summary>
    public const string Queue = "queue";

    /// <summary>The run has made progress, or has ended.</summary>
    public static string Watchers(string id) => $"watchers {id}";

    /// <summary>The run may no longer be its worker's.</summary>
    public static string Worker(string id) => $"worker {id}";

    /// <summary>The replica has an end to publish.</summary>
    public static string Publisher(string replica) => $"publisher {replica}";
}
