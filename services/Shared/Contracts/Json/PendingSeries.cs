using System.Collections;
using EnergyMesh.Common.V1;

namespace EnergyMesh.Contracts;

/// <summary>
/// The series that are not written out. They wait for the rest of the message: a column needs its time zone and its
/// period, and a constant needs the length of the longest series.
/// </summary>
internal sealed class PendingSeries
{
    // A few bytes of JSON can ask for any number of values, and no message holds more than this.
    private const int MaxValues = MeshChannel.MaxMessageBytes / sizeof(double);

    private readonly List<(IList Series, string Path, object Value)> constants = [];
    private readonly List<ColumnReference> columns = [];
    private int longest = 1;
    private long filled;

    public void NoteLength(int count) => longest = Math.Max(longest, count);

    public void AddConstant(IList series, string path, object value) => constants.Add((series, path, value));

    public void AddColumn(ColumnReference reference) => columns.Add(reference);

    public void RefuseColumns()
    {
        if (columns is [var first, ..])
        {
            throw new InvalidInputException(
                first.Path,
                "names a file, which a server never opens. Give the numbers as a list, or solve the study with "
                    + "\"energymesh run\", which reads the file.");
        }
    }

    /// <summary>The columns are read together, so that they can be lined up by time.</summary>
    public async Task ReadColumnsAsync(Func<IReadOnlyList<ColumnReference>, Task<IReadOnlyList<double[]>>> read)
    {
        foreach (var (column, values) in columns.Zip(await read(columns)))
        {
            var series = (IList)column.Field.Accessor.GetValue(column.Owner);
            Fill(series, column.Path, values.Cast<object>(), values.Length);
            NoteLength(column.Field.GetOptions().GetExtension(OptionsExtensions.Series) ? values.Length : 0);
        }
    }

    public void RepeatConstants()
    {
        foreach (var (series, path, value) in constants)
        {
            Fill(series, path, Enumerable.Repeat(value, longest), longest);
        }
    }

    private void Fill(IList series, string path, IEnumerable<object> values, int count)
    {
        filled += count;
        if (filled > MaxValues)
        {
            throw new InvalidInputException(path, $"brings the study to over {MaxValues} numbers, which is the limit.");
        }

        foreach (var value in values)
        {
            series.Add(value);
        }
    }
}
