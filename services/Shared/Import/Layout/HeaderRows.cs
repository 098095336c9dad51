using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>
/// Makes names from a header of one row or several. Rows of units and of types stand under the names. Rows above them
/// group the columns, and join the names if those would be the same.
/// </summary>
internal sealed partial class HeaderRows
{
    private const int MostRows = 8;

    private readonly Sheet sheet;

    /// <param name="sheet">The cells.</param>
    /// <param name="rows">The rows above the values that could belong to the header, from the top.</param>
    /// <param name="isGiven">Whether the first of them is known to have the names.</param>
    public HeaderRows(Sheet sheet, List<int> rows, bool isGiven)
    {
        this.sheet = sheet;
        var at = isGiven ? 0 : rows.Count - 1;
        while (at > 0 && Describes(sheet, rows[at], rows[at - 1]) && Filled(rows[at - 1]) >= Filled(rows[at]) - 1)
        {
            at--;
        }

        NameRow = rows[at];
        var lower = rows[(at + 1)..];
        var unitRow = lower.FindIndex(row => IsUnits(sheet, row) || sheet.Texts(row).Any(IsUnit));
        var units = unitRow < 0 ? [] : sheet.Texts(lower[unitRow]);
        var upper = rows[..at].Where((row, i) => row == NameRow - at + i && IsGroups(row)).TakeLast(MostRows).ToList();
        var others = lower.Where((_, i) => i != unitRow).Take(MostRows).ToList();
        var width = upper.Append(NameRow).Max(sheet.UsedWidth);
        var names = Enumerable.Range(0, width).Select(column => Name(column, upper)).ToArray();
        var groups = upper.ConvertAll(row => Groups(row, width));
        var labelledUnits = rows[..at].Where(row => UnitLabel().IsMatch(sheet.Text(row, 0)));
        Aliases =
        [
            .. names.Select((name, column) => groups.Select(group => $"{group[column]} {name}".Trim())
                .Concat(others.Concat(labelledUnits).Select(row => sheet.Text(row, column)))
                .Append(name).Distinct().ToArray()),
        ];
        names = TellApart(names, units, groups, others);
        Names = [.. names.Select((name, column) => WithUnit(name, units.ElementAtOrDefault(column) ?? "", unitRow))];
        HasUnits = unitRow >= 0;
        RowCount = 1 + lower.Count + (JoinsGroups ? upper.Count : 0);

        string WithUnit(string name, string cell, int row)
        {
            var unit = cell.Trim('[', ']', '(', ')', '#');
            var isPlain = unit is "" or "-" || unit == name || (!IsUnits(sheet, lower[row]) && !IsUnit(cell));
            return isPlain ? name : $"{name} [{unit}]".TrimStart();
        }
    }

    public int NameRow { get; }

    /// <summary>How many rows the names come from, or stand over.</summary>
    public int RowCount { get; }

    public bool HasUnits { get; }

    public string[] Names { get; }

    /// <summary>What else each column may be called, by the other rows of the header.</summary>
    public string[][] Aliases { get; }

    private bool JoinsGroups { get; set; }

    /// <summary>Whether a row gives the units, types or widths of the columns that the row above it names.</summary>
    public static bool Describes(Sheet sheet, int row, int above)
    {
        var cells = sheet.Texts(row);
        if (CellKinds.OfRow(sheet, row).Any(kind => kind is CellKind.Number or CellKind.Date))
        {
            return false;
        }

        var beginsSo = cells[0].Length == 0 || UnderTime().IsMatch(cells[0]) || FieldWidth().IsMatch(cells[0])
            || cells[0] == sheet.Text(above, 0);
        var described = cells.Select(cell => TypeWord().IsMatch(cell) || FieldWidth().IsMatch(cell) || IsUnit(cell));
        return IsUnits(sheet, row) || (beginsSo && described.Contains(true) && described.Index().All(cell => cell.Item
            || cells[cell.Index] is "" or "HE" || cells[cell.Index] == sheet.Text(above, cell.Index)
            || cell.Index == 0));
    }

    private static bool IsUnits(Sheet sheet, int row)
    {
        var cells = sheet.Texts(row);
        return !CellKinds.OfRow(sheet, row).Any(kind => kind is CellKind.Number or CellKind.Date)
            && (cells.Any(IsUnit) || cells.All(NoName().IsMatch))
            && (cells[0].Length == 0 || UnderTime().IsMatch(cells[0]));
    }

    private static bool IsUnit(string cell) => Unit.Parse(cell.Trim('[', ']', '(', ')')) is not null;

    private int Filled(int row) => sheet.Texts(row).Count(cell => cell.Length > 0);

    /// <summary>A row right above the names, unless it is a title with a date or a comment.</summary>
    private bool IsGroups(int row) => sheet.UsedWidth(row) <= sheet.Width(NameRow)
        && sheet[row, 0] is not [(byte)'#', ..] && !CellKinds.OfRow(sheet, row).Contains(CellKind.Date);

    /// <summary>A cell that is merged downwards has its text in the upper row.</summary>
    private string Name(int column, List<int> upper)
    {
        var isMerged = upper.Count > 0 && sheet[NameRow, column].IsEmpty
            && CellKinds.Of(sheet[upper[^1], column]) == CellKind.Text;
        var text = sheet.Text(isMerged ? upper[^1] : NameRow, column);
        return Spaces().Replace(column == 0 ? text.TrimStart('#', ' ') : text, " ");
    }

    /// <summary>A cell that is merged across has its text in the first of its columns.</summary>
    private string[] Groups(int row, int width)
    {
        var groups = new string[width];
        for (var column = 0; column < width; column++)
        {
            var text = Spaces().Replace(sheet.Text(row, column), " ");

            // Without a name of its own, a column has the text of the row above, and only its own cells further up.
            var isUnnamed = sheet[NameRow, column].IsEmpty;
            groups[column] = column == 0 || (isUnnamed && row == NameRow - 1) ? ""
                : text.Length > 0 || isUnnamed ? text
                : groups[column - 1];
        }

        return groups;
    }

    private string[] TellApart(string[] names, string[] units, List<string[]> groups, List<int> lower)
    {
        foreach (var group in groups)
        {
            JoinsGroups |= TryJoin((name, column) => $"{group[column]} {name}");
        }

        foreach (var row in lower)
        {
            TryJoin((name, column) => name.Length == 0 ? "" : $"{name} {sheet.Text(row, column)}");
        }

        return names;

        bool TryJoin(Func<string, int, string> join)
        {
            string[] joined = [.. names.Select(join).Select(name => name.Trim())];
            var helps = CountDistinct(joined) > CountDistinct(names);
            names = helps ? joined : names;
            return helps;
        }

        int CountDistinct(string[] all) =>
            all.Select((name, i) => (name, units.ElementAtOrDefault(i))).Distinct().Count();
    }

    [GeneratedRegex(@"^[\[(-]|yy|jj|^(UTC|GMT|CET|MEZ|TS|units?|einheit|#yr)\b", RegexOptions.IgnoreCase)]
    private static partial Regex UnderTime();

    [GeneratedRegex(
        "^(string|text|number|numeric|integer|int|float|double|date|datetime|analog|counter|status|avg|smp|tot|max|min"
            + "|std|wvc)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TypeWord();

    [GeneratedRegex("^(units?|einheit)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitLabel();

    // The RDB format gives each column's width and type, as in 14n.
    [GeneratedRegex("^[0-9]+[sdn]$")]
    private static partial Regex FieldWidth();

    [GeneratedRegex(@"^(\W*|[\[(].*[\])])$")]
    private static partial Regex NoName();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
