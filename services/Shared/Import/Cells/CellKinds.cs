namespace EnergyMesh.Import;

internal enum CellKind
{
    Empty,
    Missing,
    Number,
    Date,
    Clock,
    Text,
}

/// <summary>What a cell looks like on its own, before its column has settled any doubt.</summary>
internal static class CellKinds
{
    public static CellKind Of(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty ? CellKind.Empty
        : (NumberSyntax.Parse(cell, '.') ?? NumberSyntax.Parse(cell, ',')) is not null ? CellKind.Number
        : MissingMarks.IsUsual(cell) ? CellKind.Missing
        : StampSyntax.Parse(cell) is not null ? CellKind.Date
        : StampSyntax.ParseClock(cell) is not null ? CellKind.Clock
        : CellKind.Text;

    public static CellKind[] OfRow(Sheet sheet, int row) =>
        [.. Enumerable.Range(0, sheet.UsedWidth(row)).Select(column => Of(sheet[row, column]))];
}
