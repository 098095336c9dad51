using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using Plotly.Blazor.Traces.ScatterLib.LineLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>Traces in the house style. Without x values, they run along a <see cref="TimeAxis"/>.</summary>
internal static class Traces
{
    /// <summary>A line through values at instants.</summary>
    public static Scatter Line(string name, IEnumerable<double> values, Ink ink) => new()
    {
        Name = name,
        Y = Boxed(values),
        Mode = ModeFlag.Lines,
        Line = new() { Color = ink.Solid, Width = 2 },
    };

    /// <summary>A line through the running sum of amounts.</summary>
    public static Scatter Total(string name, IEnumerable<double> amounts, Ink ink)
    {
        var total = 0.0;
        return Line(name, amounts.Select(amount => total += amount), ink);
    }

    /// <summary>A line through one value for each period. The last is held to the end of its period.</summary>
    public static Scatter Periods(string name, IReadOnlyList<double> values, Ink ink) =>
        Line(name, values.Concat(values.TakeLast(1)), ink);

    /// <summary>Values that each hold for a whole period.</summary>
    public static Scatter Steps(string name, IReadOnlyList<double> values, Ink ink)
    {
        var trace = Periods(name, values, ink);
        trace.Line.Shape = ShapeEnum.Hv;
        return trace;
    }

    /// <summary>Steps filled down to zero, for power, whose area is energy.</summary>
    public static Scatter Area(string name, IReadOnlyList<double> values, Ink ink)
    {
        var trace = Steps(name, values, ink);
        trace.Fill = FillEnum.ToZeroY;
        trace.FillColor = ink.Faded(0.25);
        return trace;
    }

    /// <summary>The area between two rows of steps. Bands of one name share the first one's legend entry.</summary>
    public static Scatter[] Band(
        string name, IReadOnlyList<double> lower, IReadOnlyList<double> upper, string colour, bool isFirst = true) =>
        Between(Steps(name, lower, Ink.Given), Steps(name, upper, Ink.Given), colour, isFirst);

    /// <summary>The area between two lines of one name, which are themselves not drawn.</summary>
    public static Scatter[] Between(Scatter lower, Scatter upper, string colour, bool isFirst = true)
    {
        Scatter[] edges = [lower, upper];
        foreach (var edge in edges)
        {
            edge.Line.Width = 0;
            edge.LegendGroup = edge.Name;
            edge.ShowLegend = false;
            edge.HoverInfo = HoverInfoFlag.Skip;
        }

        edges[1].Fill = FillEnum.ToNextY;
        edges[1].FillColor = colour;
        edges[1].ShowLegend = isFirst;
        return edges;
    }

    public static Scatter Points<T>(string name, IReadOnlyList<(T X, double Y)> points, Ink ink, int size = 7) => new()
    {
        Name = name,
        X = Boxed(points.Select(point => point.X)),
        Y = Boxed(points.Select(point => point.Y)),
        Mode = ModeFlag.Markers,
        Marker = new() { Color = ink.Solid, Size = size },
        ClipOnAxis = false,
    };

    /// <summary>One faint line of many. Those of one name share the first one's entry in the legend.</summary>
    public static Scatter Strand(string name, IReadOnlyList<double> values, Ink ink, bool isFirst) =>
        Periods(name, values, ink).AsStrand(ink, isFirst);

    public static Scatter AsStrand(this Scatter trace, Ink ink, bool isFirst)
    {
        trace.Line = new() { Color = ink.Faded(0.5), Width = 1 };
        trace.LegendGroup = trace.Name;
        trace.ShowLegend = isFirst;
        trace.HoverInfo = HoverInfoFlag.Skip;
        return trace;
    }

    public static Bar Bars<T>(string name, IEnumerable<T> places, IEnumerable<double> values, Ink ink) => new()
    {
        Name = name,
        X = Boxed(places),
        Y = Boxed(values),
        Marker = new() { Color = ink.Faded(0.65) },
    };

    public static Scatter Along<T>(this Scatter trace, IEnumerable<T> places)
    {
        trace.X = Boxed(places);
        return trace;
    }

    public static Scatter Shaped(this Scatter trace, SymbolEnum symbol)
    {
        trace.Marker.Symbol = symbol;
        return trace;
    }

    public static Scatter Joined(this Scatter trace, Ink ink)
    {
        trace.Mode = ModeFlag.Lines | ModeFlag.Markers;
        trace.Line = new() { Color = ink.Solid, Width = 2 };
        return trace;
    }

    public static Scatter Dashed(this Scatter trace, string dash = "dash")
    {
        trace.Line.Dash = dash;
        return trace;
    }

    public static Scatter Thin(this Scatter trace)
    {
        trace.Line.Width = 1;
        return trace;
    }

    public static Scatter OnRight(this Scatter trace)
    {
        trace.YAxis = "y2";
        return trace;
    }

    public static List<object> Boxed<T>(IEnumerable<T> values) => [.. values.Cast<object>()];
}
