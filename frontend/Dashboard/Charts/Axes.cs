using Plotly.Blazor.LayoutLib;
using X = Plotly.Blazor.LayoutLib.XAxisLib;
using Y = Plotly.Blazor.LayoutLib.YAxisLib;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>Axes in the house style. A title carries the unit, and a format is d3's.</summary>
internal static class Axes
{
    public const string Amounts = ",.2~f";
    public const string SmallAmounts = ",.4~f";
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

    /// <summary>An axis for dates written as 2026-03-29.</summary>
    public static XAxis Days()
    {
        var axis = Across("Day", "%-d %b<br>%Y");
        axis.Type = X.TypeEnum.Date;
        axis.HoverFormat = "%a %-d %b %Y";
        axis.NTicks = 6;
        axis.TickAngle = 0;
        return axis;
    }

    /// <summary>An axis for things counted from 1, with ticks on whole numbers only.</summary>
    public static XAxis Counting(string title, int count)
    {
        var axis = Across(title);
        axis.DTick = count <= 8 ? 1 : null;
        return axis;
    }

    /// <summary>An axis that includes zero, so that heights can be compared.</summary>
    public static YAxis UpFromZero(string title)
    {
        var axis = Up(title);
        axis.RangeMode = Y.RangeModeEnum.ToZero;
        return axis;
    }

    /// <summary>A second axis, for the traces that are put <see cref="Traces.OnRight"/>.</summary>
    public static YAxis Right(string title, string format = Amounts)
    {
        var axis = UpFromZero(title);
        axis.TickFormat = format;
        axis.Side = Y.SideEnum.Right;
        axis.Overlaying = "y";
        axis.ShowGrid = false;
        axis.TickMode = Y.TickModeEnum.Auto;
        return axis;
    }
}
