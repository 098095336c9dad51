namespace EnergyMesh.Dashboard.Charts;

/// <summary>
/// A table whose cells are shaded by their value. Plotly's basic bundle has no heat map, and the full one is four times
/// its size. A table also keeps every figure readable, with or without its colour.
/// </summary>
internal sealed class HeatMap(string id, string title, string caption) : Exhibit(id, title, caption)
{
    public required string RowTitle { get; init; }

    public required string ColumnTitle { get; init; }

    public required IReadOnlyList<string> Columns { get; init; }

    public required IReadOnlyList<(string Label, IReadOnlyList<Cell?> Cells)> Rows { get; init; }

    /// <summary>Translucent, and never so deep that the text of either theme is lost on it.</summary>
    public static string Shade(double value, double lowest, double highest) =>
        Ink.Plan.Faded(Math.Round(0.06 + (0.6 * (highest > lowest ? (value - lowest) / (highest - lowest) : 0.5)), 3));

    public sealed record Cell(string Text, string Detail, string Shade, bool IsBest);
}
