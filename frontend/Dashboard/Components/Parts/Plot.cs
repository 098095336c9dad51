using Microsoft.JSInterop;
using Plotly.Blazor;

namespace EnergyMesh.Dashboard.Components.Parts;

/// <summary>
/// A Plotly chart that follows its traces when they are replaced, and does not count it as a fault when the user leaves
/// while it is being drawn.
/// </summary>
public sealed class Plot : PlotlyChart
{
    private IList<ITrace>? drawn;
    private bool isDrawing;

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

    // One drawing at a time, so a slow browser skips to the latest traces instead of falling behind.
    private async Task DrawAsync(Func<Task> draw)
    {
        isDrawing = true;
        try
        {
            for (; drawn != Data; draw = () => React())
            {
                drawn = Data;
                await draw();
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
