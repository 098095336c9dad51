using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Xunit;

namespace EnergyMesh.TestSupport;

/// <summary>Waits that end when a condition holds, and fail only long after even a loaded machine is done.</summary>
public static class Waiting
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task UntilAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string words = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Patience, $"This never held: {words}");
            await Task.Delay(200);
        }
    }

    public static Task<T> NextAsync<T>(this ChannelReader<T> reader) => reader.ReadAsync().AsTask().WaitAsync(Patience);
}
