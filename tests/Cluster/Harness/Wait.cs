using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace EnergyMesh.Cluster.Tests;

internal static class Wait
{
    /// <summary>Far longer than anything takes, even on a loaded machine.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    public static async Task UntilAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        var start = Stopwatch.GetTimestamp();
        while (!holds())
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, $"This never came true: {what}");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }
}
