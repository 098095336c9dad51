namespace EnergyMesh.Dashboard.Charts;

/// <summary>Bars under their names. They are plain HTML, so a user's long name wraps, and stays text.</summary>
internal sealed class Ranking(string id, string title, string caption) : Exhibit(id, title, caption)
{
    public required IReadOnlyList<Row> Rows { get; init; }

    /// <summary>The style of a part of a bar. The longest bar fills its row.</summary>
    public string Style(double length, Ink ink)
    {
        var longest = Rows.Max(row => Math.Max(0, row.Kept) + row.Lost);
        return $"width: {(longest > 0 ? 100 * Math.Max(0, length) / longest : 0):0.##}%; background: {ink.Solid}";
    }

    /// <summary>A solid bar for what was kept, continued by a hatched one for what was lost.</summary>
    public sealed record Row(string Name, string Value, string Note, double Kept, double Lost, Ink Ink);
}
