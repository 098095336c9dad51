using CsvHelper;

namespace EnergyMesh.Studies;

/// <summary>Part of a result, to show or to export.</summary>
public sealed class Table
{
    internal Table(string name, string title, IReadOnlyList<Column> columns)
    {
        Name = name;
        Title = title;
        Columns = columns;
        RowCount = columns.Select(column => column.Count).Distinct().Single();
    }

    /// <summary>The name in file names and URLs, such as "stress-test".</summary>
    public string Name { get; }

    public string Title { get; }

    public IReadOnlyList<Column> Columns { get; }

    public int RowCount { get; }

    /// <summary>RFC 4180 text, with numbers at full precision and times with their offsets.</summary>
    public string ToCsv()
    {
        using var text = new StringWriter();
        using var csv = CsvWriter.Create(text, new CsvWriterOptions());
        csv.WriteRecord(Columns.Select(column => Column.Inert(column.Name)).ToArray());
        for (var row = 0; row < RowCount; row++)
        {
            csv.WriteRecord(Columns.Select(column => column.Exact(row)).ToArray());
        }

        csv.Flush();
        return text.ToString();
    }
}
