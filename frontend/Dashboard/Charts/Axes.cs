using Plotly.Blazor.LayoutLib;
using X = Plotly.Blazor.LayoutLib.XAxisLib;
using Y = Plotly.Blazor.LayoutLib.YAxisLib;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>Axes in the house style. A title carries the unit, and a format is d3's.</summary>
internal static class Axes
{
    public const string Amounts = ",.2~f";
    public const string Shares = ".1~%";

    public static XAxis Across(string title, string format = Amounts) => new()
    {
        Title = new() { Text = title, Standoff = 10 },
        TickFormat = format,
        TickLabelStandoff = 6,
        AutoMargin = X.AutoMarginFlag.True,
        ZeroLine = false,
    };

    public static YAxis Up(string title, string format = Amounts) => new()
    {
        Title = new() { Text = title, Standoff = 10 },
        TickFormat = format,
        TickLabelStandoff = 6,
        AutoMargin = Y.AutoMarginFlag.True,
        FixedRange = true,
        ZeroLine = false,
    };

    /// <summary>An axis that includes zero, so that heights can be compared.</summary>
    public static YAxis UpFromZero(string title)
    {
        var axis = Up(title);
        axis.RangeMode = Y.RangeModeEnum.ToZero;
        return axis;
    }

    /// <summary>A second axis, for the traces that are put <see cref="Traces.OnRight"/>.</summary>
    public static YAxis Right(string title)
    {
        var axis = UpFromZero(title);
        axis.Side = Y.SideEnum.Right;
        axis.Overlaying = "y";
        axis.ShowGrid = false;
        axis.TickMode = Y.TickModeEnum.Auto;
        return axis;
    }
}
