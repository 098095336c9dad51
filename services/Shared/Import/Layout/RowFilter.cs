using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>Applies the options that leave rows out: skipRows and where.</summary>
internal static partial class RowFilter
{
    private const int MostValuesNamed = 5;

    public static Sheet Skip(Sheet sheet, Reading reading)
    {
        if (reading.Options.SkipRows.Count == 0)
        {
            return sheet;
        }

        var ranges = reading.Options.SkipRows.Select(text => RowRange().Match(text) is { Success: true } match
            ? (First: int.Parse(match.Groups["row"].Captures[0].Value), Last: int.Parse(match.Groups["row"].Value))
            : throw reading.BadOption("skipRows", text, "a row's number such as 7, or a range such as 7-9")).ToList();
        return sheet.Copy(Enumerable.Range(0, sheet.RowCount).Where(row =>
            !ranges.Exists(range => sheet.LineOf(row) >= range.First && sheet.LineOf(row) <= range.Last)));
    }

    /// <summary>A row must pass the tests of every column. Of several values for one column it may have any.</summary>
    public static Body Where(Body body, Reading reading)
    {
        var where = reading.Options.Where;
        if (where.Length == 0)
        {
            return body;
        }

        // One value may itself hold a semicolon and an equals sign.
        var tests = NextTest().Split(where);
        var whole = Parse(where, body, reading);
        if (tests.Length > 1 && Keep(body, whole.Column, [whole.Value]) is { RowCount: > 0 } all)
        {
            return all;
        }

        foreach (var column in tests.Select(test => Parse(test, body, reading)).GroupBy(test => test.Column).ToList())
        {
            var kept = Keep(body, column.Key, [.. column.Select(test => test.Value)]);
            body = kept.RowCount > 0 ? kept : throw Reading.Refusal(
                $"No row has {Reading.Quote(column.First().Value)} under {Reading.Quote(body.Names[column.Key])}. "
                    + $"{Advice(body, column.Key, reading)}.");
        }

        return body;
    }

    /// <summary>Asks for one of the first values of a column.</summary>
    public static string Advice(Body body, int column, Reading reading) => reading.Ask(
        "where",
        [
            .. Enumerable.Range(0, body.RowCount).Select(row => body.Text(row, column)).Distinct().Take(MostValuesNamed)
                .Select(value => Violations.Excerpt($"{body.Names[column]}={value}")),
        ]);

    private static (int Column, string Value) Parse(string test, Body body, Reading reading) =>
        test.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? (ColumnNames.Find(body.Names, name), value)
            : throw reading.BadOption("where", test, "a column and its value, such as ZONEID=1");

    private static Body Keep(Body body, int column, string[] values)
    {
        var wanted = new HashSet<string>(values, StringComparer.OrdinalIgnoreCase);
        return body.Where(row => wanted.Contains(body.Text(row, column)));
    }

    [GeneratedRegex(";(?=[^;=]+=)")]
    private static partial Regex NextTest();

    [GeneratedRegex(@"^\s*(?<row>[0-9]{1,9})(\s*-\s*(?<row>[0-9]{1,9}))?\s*$")]
    private static partial Regex RowRange();
}
