using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A matrix as a spreadsheet or a program prints it. A first row of names is skipped.</summary>
internal abstract class MatrixField(string path, string label, string help) : TableField(path, label, help)
{
    internal override string Read(Study study) =>
        string.Join('\n', RowsIn(study).Select(row => string.Join('\t', row.Select(NumberText.Format))));

    internal override string Echo(string text, Study study) =>
        $"{Words.Count(RowsIn(study).Count, "row")} of {RowsIn(study)[0].Count:N0}.";

    protected abstract List<IReadOnlyList<double>> RowsIn(Study study);

    /// <exception cref="InvalidInputException">The text is not a table of numbers.</exception>
    protected static List<double[]> Parse(string text)
    {
        var table = new PastedTable(text.AsSpan().ContainsAny('\t', ';', ',') ? text : Tabbed(text));
        var hasNames = table.FirstRow.All(cell => (Notation.Point.Read(cell) ?? Notation.Comma.Read(cell)) is null);
        var columns = table.Columns(hasNames && text.Trim().Contains('\n') ? 1 : 0).ToList();
        return [.. columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray())];
    }

    private static string Tabbed(string spaced) => string.Join('\n', spaced.ReplaceLineEndings("\n").Split('\n')
        .Select(line => string.Join('\t', line.Split(' ', StringSplitOptions.RemoveEmptyEntries))));
}

/// <summary>A square matrix that the study holds as one list, row after row.</summary>
internal sealed class SquareMatrixField(string path, string label, string help) : MatrixField(path, label, help)
{
    internal override void Write(string text, Study study)
    {
        var rows = Parse(text);
        if (rows.Count != rows[0].Length)
        {
            throw new InvalidInputException(
                "", $"has {Words.Count(rows.Count, "row")} of {rows[0].Length:N0}; it must be square.");
        }

        ((RepeatedField<double>)Target.Open(study)).AddRange(rows.SelectMany(row => row));
    }

    internal override string Part(long[] positions) => $"value {positions[0]}, counted row by row,";

    /// <summary>A copy of its first row, so that a mean of one number is repeated to the size of the matrix.</summary>
    internal override IEnumerable<RepeatedField<double>> Series(Study study) =>
        Values(study) is { Count: > 1 } values ? [[.. values.Take(Size(values))]] : [];

    protected override List<IReadOnlyList<double>> RowsIn(Study study) =>
        [.. Values(study).Chunk(Math.Max(1, Size(Values(study))))];

    private static int Size(RepeatedField<double> values) => (int)Math.Sqrt(values.Count);

    private RepeatedField<double> Values(Study study) => Target.Get(study) as RepeatedField<double> ?? [];
}
