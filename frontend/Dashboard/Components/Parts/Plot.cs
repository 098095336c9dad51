using System.Diagnostics;
using Microsoft.JSInterop;
using Plotly.Blazor;

namespace EnergyMesh.Dashboard.Components.Parts;

/// <summary>
/// A Plotly chart that follows its traces when they are replaced, and does not count it as a fault when the user leaves
/// while it is being drawn.
/// </summary>
public sealed class Plot : PlotlyChart, IAsyncDisposable
{
    private const int LongestRestMs = 1000;

    private IList<ITrace>? drawn;
    private bool isDrawing;
    private bool isGone;

    ValueTask IAsyncDisposable.DisposeAsync()
    {
        isGone = true;
        return DisposeAsync();
    }

    protected override Task OnAfterRenderAsync(bool firstRender) =>
        firstRender ? DrawAsync(() => base.OnAfterRenderAsync(firstRender)) : Task.CompletedTask;

    protected override async Task OnParametersSetAsync()
    {
        await base.OnParametersSetAsync();
        if (drawn is not null && drawn != Data && !isDrawing)
        {
            await DrawAsync(() => React());
        }
    }

    // One drawing at a time, with a rest as long as it took. A slow browser then skips to the latest traces instead of
    // falling behind, and still has time for clicks.
    private async Task DrawAsync(Func<Task> draw)
    {
        isDrawing = true;
        try
        {
            for (; drawn != Data && !isGone; draw = () => React())
            {
                drawn = Data;
                var clock = Stopwatch.StartNew();
                await draw();
                await Task.Delay((int)Math.Min(clock.ElapsedMilliseconds, LongestRestMs));
            }
        }
        catch (Exception error) when (error is JSDisconnectedException or ObjectDisposedException)
        {
            // There is no page left to draw on.
        }
        finally
        {
            isDrawing = false;
        }
    }
}
