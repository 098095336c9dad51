using EnergyMesh.Contracts;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Reads the tables of one sheet or text file, and puts the one that is meant first.</summary>
internal static class SheetTables
{
    // A few dated rows above a longer table are the history of its station, or the latest reading.
    private const int MostRowsOfAside = 5;

    public static List<Table> Of(Sheet sheet, bool commasSeparate, DateTimeZone zone, Reading reading)
    {
        reading = reading.Afresh(Publisher.Of(sheet));
        var sections = Sections.Of(RowFilter.Skip(sheet, reading), reading);
        var wanted = reading.Options.Table;
        if (wanted < 0 || wanted > sections.Count)
        {
            throw Reading.Refusal(
                $"It has {Reading.Count(sections.Count, "table")}, and no table {wanted}. {reading.Ask("table", 1)}.");
        }

        if (wanted > 0 || sections.Count == 1)
        {
            return [Read(Math.Max(1, wanted))];
        }

        // The longest table is never an aside, so a fault in it stands, unless where was meant for another.
        var longest = 1 + sections.IndexOf(sections.MaxBy(section => section.Sheet.RowCount)!);
        var tables = new List<Table>();
        InvalidInputException? fault = null;
        foreach (var number in Enumerable.Range(1, sections.Count))
        {
            try
            {
                tables.Add(Read(number));
            }
            catch (InvalidInputException refusal) when (refusal.Violations[0].Field.Length == 0)
            {
                fault = number != longest ? fault : Reading.Refusal(
                    $"In table {number} of {sections.Count}: {refusal.Message} {reading.Ask("table")} for another.");
            }
        }

        if (fault is not null && (tables.Count == 0 || reading.Options.Where.Length == 0))
        {
            throw fault;
        }

        var series = tables.FindAll(table => table.Timeline is not null && table.Numbers.Indexes.Count > 0);
        var first = series.Find(table => table.Body.RowCount > MostRowsOfAside)
            ?? (series.Count > 0 ? series : tables).MaxBy(table => table.Body.RowCount)!;
        first.Reading.Notes.Add(
            $"It has {sections.Count} tables, and this is table {first.Facts.Table}. A column is looked for in all. "
                + $"{reading.Ask("table", first.Facts.Table == 1 ? 2 : 1)} for another.");
        return [first, .. tables.Where(table => table != first)];

        Table Read(int number) => new(sections[number - 1], commasSeparate, zone, reading.Afresh())
        {
            Facts = { Table = number, TableCount = sections.Count },
        };
    }
}
