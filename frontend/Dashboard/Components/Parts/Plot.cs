using Microsoft.JSInterop;
using Plotly.Blazor;

namespace EnergyMesh.Dashboard.Components.Parts;

/// <summary>A Plotly chart that does not count it as a fault when the user leaves while it is being drawn.</summary>
public sealed class Plot : PlotlyChart
{
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        try
        {
            await base.OnAfterRenderAsync(firstRender);
        }
        catch (JSDisconnectedException)
        {
            // There is no page left to draw on.
        }
    }
}
