using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace EnergyMesh.Studies;

/// <summary>One column of a table. Each cell has a rounded form to read and an exact one to export.</summary>
public sealed partial class Column
{
    private readonly Func<int, string> shown;
    private readonly Func<int, string> exact;

    private Column(string name, string heading, int count, Func<int, string> shown, Func<int, string> exact)
    {
        Name = name;
        Heading = heading;
        Count = count;
        this.shown = shown;
        this.exact = exact;
    }

    /// <summary>The name in a CSV file, with the unit, such as "sale_mw".</summary>
    public string Name { get; }

    /// <summary>The heading to read, with the unit, such as "Sale (MW)".</summary>
    public string Heading { get; }

    /// <summary>Whether the cells are numbers, which are aligned to the right.</summary>
    public bool IsNumeric { get; private init; }

    internal int Count { get; }

    /// <summary>A cell, rounded for reading.</summary>
    public string this[int row] => shown(row);

    internal static Column Numbers(string name, string heading, IEnumerable<double> cells, Func<double, string> show) =>
        Numbers(name, heading, cells.Select(value => (double?)value), show);

    /// <summary>Numbers of which some may be absent. Those are exported as empty cells.</summary>
    internal static Column Numbers(string name, string heading, IEnumerable<double?> values, Func<double, string> show)
    {
        var cells = values.ToList();
        return new Column(name, heading, cells.Count, Shown, row => $"{cells[row]}") { IsNumeric = true };

        string Shown(int row) => cells[row] is { } value ? show(value) : "-";
    }

    /// <summary>The rows, counted from 1.</summary>
    internal static Column Ordinals(string name, string heading, int count) =>
        Numbers(name, heading, Enumerable.Range(1, count).Select(row => (double)row), row => $"{row}");

    internal static Column Times(string name, string heading, IEnumerable<OffsetDateTime> values)
    {
        var cells = values.ToList();
        return new Column(
            name,
            heading,
            cells.Count,
            row => Timeline.Label(cells[row]),
            row => OffsetDateTimePattern.Rfc3339.Format(cells[row]));
    }

    internal static Column Texts(string name, string heading, IEnumerable<string> values)
    {
        var cells = values.ToList();
        return new Column(name, heading, cells.Count, row => cells[row], row => Inert(cells[row]));
    }

    internal string Exact(int row) => exact(row);

    /// <summary>Keeps a spreadsheet from running text as a formula. Not for numbers, which may be negative.</summary>
    internal static string Inert(string text) => FormulaStart().Replace(text, "$1'$2");

    // Many spreadsheets split at semicolons or tabs. They then miss our quotes, so a line break begins a cell too.
    [GeneratedRegex("""(^|[;\t\r\n])((?>(?:[^\S\t\r\n]|")*)[-+=@\uFF0B\uFF0D\uFF1D\uFF20])""")]
    private static partial Regex FormulaStart();
}
