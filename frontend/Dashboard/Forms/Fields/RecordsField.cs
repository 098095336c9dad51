using System.Collections;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// A list of messages as a table: a row for each, under a row of the names that a study file uses. An empty cell
/// leaves its field out. A list of pairs stands in one cell, as in "150:1000 300:2500".
/// </summary>
internal sealed class RecordsField(string path, string label, string help, string noun) : TableField(path, label, help)
{
    private const int MostPaddedRows = 200;

    private IList<FieldDescriptor> Columns => Target.Leaf.MessageType.Fields.InDeclarationOrder();

    internal override string Read(Study study)
    {
        var items = Items(study);
        var columns = Columns.OrderBy(column => column.FieldType != FieldType.String)
            .ThenBy(column => column.IsRepeated)
            .Select(column => items.Select(item => Show(column, item)).Prepend(column.JsonName).ToList())
            .Where(cells => cells.Skip(1).Any(cell => cell != ""))
            .ToList();

        // A tab can be as narrow as the space within a name, so the columns are one wider.
        var widths = columns.ConvertAll(cells => items.Count > MostPaddedRows ? 0 : cells.Max(one => one.Length) + 1);
        var rows = Enumerable.Range(0, columns.Count == 0 ? 0 : items.Count + 1)
            .Select(row => string.Join('\t', columns.Zip(widths, (cells, width) => cells[row].PadRight(width))));
        return string.Join('\n', rows.Select(row => row.TrimEnd(' ')));
    }

    internal override void Write(string text, Study study)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n').Where(line => line.Trim() != "").ToList();
        var columns = ReadHeader(lines[0]);
        var (items, numbers) = ((IList)Target.Open(study), new List<Number>());
        foreach (var (index, line) in lines.Skip(1).Index())
        {
            var (cells, item) = (new PastedTable(line).FirstRow, Target.Leaf.MessageType.Parser.ParseFrom([]));
            if (cells.Count != columns.Count)
            {
                var found = Words.Count(cells.Count, "cell");
                throw Refuse($"has {found} for {noun} {index + 1}, under {columns.Count} names.");
            }

            foreach (var (column, cell) in columns.Zip(cells).Where(pair => pair.Second != ""))
            {
                Take(column, cell, item, $"for {noun} {index + 1} under {column.JsonName}", numbers);
            }

            items.Add(item);
        }

        var values = NumberText.Read([.. numbers.Select(number => number.Text)], true, place: k => numbers[k].Place);
        foreach (var (number, value) in numbers.Zip(values))
        {
            number.Field.Accessor.SetValue(number.Owner, value);
        }
    }

    internal override string Echo(string text, Study study) => $"{Words.Count(Items(study).Count, noun)}.";

    internal override string Part(long[] positions) => $"{noun} {positions[0]}";

    private static string Show(FieldDescriptor column, IMessage item) => column.Accessor.GetValue(item) switch
    {
        IList pairs => string.Join(' ', pairs.Cast<IMessage>().Select(pair => string.Join(
            ':', pair.Descriptor.Fields.InDeclarationOrder().Select(part => $"{part.Accessor.GetValue(pair)}")))),
        string name => string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)),
        bool isSet => isSet ? "yes" : "",
        double value when (column.HasPresence ? column.Accessor.HasValue(item) : value != 0) => $"{value}",
        _ => "",
    };

    // Numbers wait to be read together, so that one clear cell settles the decimal mark of all.
    private static void Take(FieldDescriptor column, string cell, IMessage item, string place, List<Number> numbers)
    {
        if (column.IsRepeated)
        {
            var parts = column.MessageType.Fields.InDeclarationOrder();
            foreach (var word in cell.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                var pair = word.Split(':').Length == parts.Count
                    ? column.MessageType.Parser.ParseFrom([])
                    : throw Unreadable($"write pairs as {string.Join(':', parts.Select(part => part.JsonName))}");
                ((IList)column.Accessor.GetValue(item)).Add(pair);
                numbers.AddRange(parts.Zip(word.Split(':'), (part, text) => new Number(pair, part, text, place)));
            }
        }
        else if (column.FieldType == FieldType.Double && NumberText.Infinite(cell) is { } infinite)
        {
            column.Accessor.SetValue(item, infinite);
        }
        else if (column.FieldType == FieldType.Double)
        {
            numbers.Add(new Number(item, column, cell, place));
        }
        else
        {
            column.Accessor.SetValue(item, column.FieldType == FieldType.String ? cell : cell.ToLowerInvariant() switch
            {
                "yes" or "true" or "1" => true,
                "no" or "false" or "0" => false,
                _ => throw Unreadable("write yes or no"),
            });
        }

        InvalidInputException Unreadable(string advice) =>
            Refuse($"has \"{Violations.Excerpt(cell)}\" {place}; {advice}.");
    }

    private static InvalidInputException Refuse(string cause) => new("", cause);

    private List<FieldDescriptor> ReadHeader(string line)
    {
        var columns = new List<FieldDescriptor>();
        foreach (var name in new PastedTable(line).FirstRow)
        {
            var column = Columns.FirstOrDefault(one => one.JsonName.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw Refuse(
                    $"has \"{Violations.Excerpt(name)}\" in its first row, which names the columns. "
                    + Spelling.Suggest(name, [.. Columns.Select(one => one.JsonName)]));
            columns.Add(columns.Contains(column) ? throw Refuse($"has two columns {column.JsonName}.") : column);
        }

        return columns;
    }

    private List<IMessage> Items(Study study) => [.. (Target.Get(study) as IList)?.Cast<IMessage>() ?? []];

    private sealed record Number(IMessage Owner, FieldDescriptor Field, string Text, string Place);
}
