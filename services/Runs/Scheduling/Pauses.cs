using System.Collections.Concurrent;
using System.Diagnostics;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>
/// The kinds of study whose service was just found down or full. Their runs keep their places in the queue, and other
/// kinds go past them.
/// </summary>
internal sealed class Pauses
{
    // A kind that only a newer replica knows is left to that replica.
    private static readonly string[] Known =
        [.. StudyKinds.All.Keys.Select(kind => Study.Descriptor.FindFieldByNumber((int)kind).JsonName)];

    private readonly ConcurrentDictionary<string, long> begun = new();

    public static TimeSpan Length { get; } = TimeSpan.FromMilliseconds(500);

    public void Begin(string kind) => begun[kind] = Stopwatch.GetTimestamp();

    /// <summary>The kinds that may start now, and whether any may not.</summary>
    public (List<string> Open, bool AnyPaused) Survey()
    {
        List<string> open = [.. Known.Where(kind => !IsPaused(kind))];
        return (open, open.Count < Known.Length);
    }

    private bool IsPaused(string kind) =>
        begun.TryGetValue(kind, out var time) && Stopwatch.GetElapsedTime(time) < Length;
}
