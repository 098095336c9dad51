using Plotly.Blazor;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.LayoutLib.LegendLib;
using Plotly.Blazor.Traces;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>
/// A figure in the house style. Plotly reads its labels as HTML, so users' text goes into the title or the caption,
/// which the page shows as text, or else through <see cref="Literal"/>.
/// </summary>
public sealed class Chart : Exhibit
{
    private const string Clear = "rgba(0,0,0,0)";

    internal Chart(string id, string title, string caption, XAxis across, params YAxis[] up)
        : base(id, title, caption)
    {
        // The style sheet colours text and grid lines, so a chart follows the theme without being drawn again.
        Layout = new Layout
        {
            XAxis = [across],
            YAxis = up,
            PaperBgColor = Clear,
            PlotBgColor = Clear,
            Font = new() { Family = "system-ui, sans-serif", Size = 12 },
            Margin = new() { L = 8, R = 16, T = 8, B = 8 },
            Legend =
            [
                new()
                {
                    Orientation = OrientationEnum.H,
                    Y = 1,
                    YRef = YRefEnum.Container,
                    YAnchor = YAnchorEnum.Top,
                    TraceOrder = TraceOrderFlag.Normal,
                },
            ],
            ShowLegend = true,
            HoverMode = HoverModeEnum.XUnified,
            HoverLabel = new() { BgColor = "#1f2937", Font = new() { Color = "#ffffff" } },
            BarMode = BarModeEnum.Overlay,
            BarGap = 0.05m,

            // A live chart keeps the user's zoom when it is drawn again.
            UiRevision = id,
        };
    }

    /// <summary>A trace without x values begins at the first label of a <see cref="TimeAxis"/>.</summary>
    internal IList<ITrace> Traces
    {
        get;
        init
        {
            field = value;
            foreach (var trace in value.OfType<Scatter>().Where(trace => trace.X is null))
            {
                trace.X0 = Layout.XAxis[0].CategoryArray[0];
            }
        }
    } = [];

    internal Layout Layout { get; }

    internal Config Config { get; } = new()
    {
        Responsive = true,
        DisplayModeBar = Plotly.Blazor.ConfigLib.DisplayModeBarEnum.False,
    };

    /// <summary>A label that Plotly shows as it was written.</summary>
    internal static string Literal(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
