using System.Diagnostics;
using Microsoft.AspNetCore.Components;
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
    private Task drawing = Task.CompletedTask;
    private bool isBusy;
    private bool isGone;

    [Inject]
    private Browser Browser { get; set; } = null!;

    // Disposing purges the chart, and Plotly throws if that reaches the browser on the heels of a drawing. Such a chart
    // is left to go with the tab.
    ValueTask IAsyncDisposable.DisposeAsync()
    {
        isGone = true;
        return drawing.IsCompleted ? DisposeAsync() : default;
    }

    protected override Task OnAfterRenderAsync(bool firstRender) =>
        firstRender ? DrawAsync(CreateAsync) : Task.CompletedTask;

    protected override async Task OnParametersSetAsync()
    {
        await base.OnParametersSetAsync();
        if (drawn is not null && drawn != Data && !isBusy)
        {
            await DrawAsync(() => React());
        }
    }

    // Charts that Plotly queues while its script loads are drawn even if the user has left, which throws.
    private async Task CreateAsync()
    {
        if (Browser.FirstChart is null)
        {
            Browser.FirstChart = base.OnAfterRenderAsync(firstRender: true);
            await Browser.FirstChart;
            return;
        }

        await Task.WhenAny(Browser.FirstChart);
        await (isGone ? Task.CompletedTask : base.OnAfterRenderAsync(firstRender: true));
    }

    // One drawing at a time, with a rest as long as it took. A slow browser then skips to the latest traces instead of
    // falling behind, and still has time for clicks.
    private async Task DrawAsync(Func<Task> draw)
    {
        isBusy = true;
        try
        {
            for (; drawn != Data && !isGone; draw = () => React())
            {
                drawn = Data;
                var clock = Stopwatch.StartNew();
                drawing = draw();
                await drawing;
                await Task.Delay((int)Math.Min(clock.ElapsedMilliseconds, LongestRestMs));
            }
        }
        catch (Exception error) when (error is JSDisconnectedException or ObjectDisposedException)
        {
            // There is no page left to draw on.
        }
        finally
        {
            isBusy = false;
        }
    }
}
