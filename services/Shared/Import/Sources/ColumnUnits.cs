using System.Text.RegularExpressions;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>A column's unit, and how it is known.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Source">Who says so, for a note. Null if the column's own name does.</param>
/// <param name="IsOfWholeTable">Whether it is said of no column in particular, so that it may not fit this one.</param>
internal sealed record StatedUnit(Unit Unit, string? Source = null, bool IsOfWholeTable = false)
{
    public string? Note(string column) =>
        Source is null ? null : $"{Reading.Quote(column)} is in {Unit.Symbol}, as {Source}.";
}

/// <summary>Finds units in names, in the remarks around a table, in a column of units, or by the publisher.</summary>
internal sealed partial class ColumnUnits(Body body, Remarks remarks, Publisher publisher)
{
    private const string InRemarks = "the text around the table says";
    private const int LongestUnitWords = 3;

    private readonly Lazy<StatedUnit?> ofTable = new(() => InUnitColumn(body) ?? InTitles(body, remarks));

    public StatedUnit? Of(int column)
    {
        var name = body.Names[column];
        if (Unit.OfColumn(name) is { } own)
        {
            return new StatedUnit(own);
        }

        var stated = remarks.About(name).Select(Leading).Concat(remarks.Legend(name).SelectMany(Mentioned));
        if (stated.FirstOrDefault(unit => unit is not null) is { } remarked)
        {
            return new StatedUnit(remarked, InRemarks);
        }

        if (publisher.Column(name) is { } known && Unit.Parse(known.Unit) is { } usual)
        {
            return new StatedUnit(usual, $"{publisher.Name} has it");
        }

        var inHeader = body.AliasesOf(column).Select(Unit.OfColumn).FirstOrDefault(unit => unit is not null);
        return inHeader is not null ? new StatedUnit(inHeader, "a row above its name says", IsOfWholeTable: true)
            : name.AsSpan().ContainsAny("[(") ? null
            : PowerName().IsMatch(name) && ofTable.Value?.Unit.Quantity == Quantity.Energy ? null
            : ofTable.Value;
    }

    private static StatedUnit? InUnitColumn(Body body)
    {
        var column = Enumerable.Range(0, body.Names.Count).FirstOrDefault(i => UnitName().IsMatch(body.Names[i]), -1);
        if (column < 0 || Unit.Parse(body.Text(0, column)) is not { } unit)
        {
            return null;
        }

        var isOnly = Enumerable.Range(0, body.RowCount).All(row => body[row, column].SequenceEqual(body[0, column]));
        return isOnly ? new StatedUnit(unit, $"{Reading.Quote(body.Names[column])} says", IsOfWholeTable: true) : null;
    }

    /// <summary>"Unit: kW" counts, and so does the one unit of a title, unless the columns have their own.</summary>
    private static StatedUnit? InTitles(Body body, Remarks remarks)
    {
        var units = remarks.Lines
            .Select(line => OfAllValues().Match(line))
            .Select(match => match.Success ? Leading(match.Groups["unit"].Value) : null)
            .OfType<Unit>()
            .ToList();
        if (units.Count == 0 && body.Names.All(name => Unit.OfColumn(name) is null))
        {
            var general = remarks.Lines.Where(line => !OfSomethingElse().IsMatch(line)
                && !line.Split(' ', ',', '.', ':').Intersect(body.Names).Any());
            units = [.. general.SelectMany(Mentioned)];
        }

        return units.Distinct().ToList() is [var only] ? new StatedUnit(only, InRemarks, IsOfWholeTable: true) : null;
    }

    private static Unit? Leading(string text)
    {
        var words = text.Split([' ', ',', ';', '"', '\'', ')', ']', '}'], StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(1, Math.Min(words.Length, LongestUnitWords)).Reverse()
            .Select(count => Unit.Parse(string.Join(' ', words[..count]).TrimEnd('.')))
            .FirstOrDefault(unit => unit is not null);
    }

    private static IEnumerable<Unit> Mentioned(string text) =>
        Mention().Matches(text).Select(match => Leading(match.Groups["unit"].Value)).OfType<Unit>();

    // Only the whole name counts, since a "Power consumption" is often an energy.
    [GeneratedRegex("^((active|ac|dc|mean|average|peak|max).)?power$|leistung$|^puissance", RegexOptions.IgnoreCase)]
    private static partial Regex PowerName();

    [GeneratedRegex("^(units?|uom|einheit|unité|unidad|unit.of.measure(ment)?|value.units)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();

    [GeneratedRegex(
        @"(^\W*(units?|uom|einheit|unit[ée]|unidad)\b[\s:=\[(]*"
            + @"|\b(values|data|figures|werte|angaben) (are |sind )?in )(?<unit>.+)",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfAllValues();

    // The size of a plant, a figure with its own value, a line of a legend, or the name of some other column.
    [GeneratedRegex(
        @"capacity|nominal|rated|installed|size|peak|nennleistung|[\])][\s:=]*-?\d|^\W*\S+ ?[:=]|_\w+ in ",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfSomethingElse();

    [GeneratedRegex(@"(\b(in|en) |[\[(])(?=(?<unit>[^\[\]()]{1,20}))")]
    private static partial Regex Mention();
}
