using System.Collections;
using EnergyMesh.Common.V1;
using Google.Protobuf.Reflection;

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
    private readonly List<(IList Series, string Path, ColumnReference Reference, FieldDescriptor Field)> columns = [];
    private int longest = 1;
    private long filled;

    public void NoteLength(int count) => longest = Math.Max(longest, count);

    public void AddConstant(IList series, string path, object value) => constants.Add((series, path, value));

    public void AddColumn(IList series, string path, ColumnReference reference, FieldDescriptor field) =>
        columns.Add((series, path, reference, field));

    public void RefuseColumns()
    {
        if (columns is [var (_, path, _, _), ..])
        {
            throw new InvalidInputException(
                path,
                "names a file, which a server never opens. Give the numbers as a list, or solve the study with "
                    + "\"energymesh run\", which reads the file.");
        }
    }

    /// <summary>Stops at the first fault, since one broken file would repeat it for each of its columns.</summary>
    public async Task ReadColumnsAsync(Func<ColumnReference, Task<double[]>> read)
    {
        foreach (var (series, path, reference, field) in columns)
        {
            double[] values;
            try
            {
                values = await read(reference);
            }
            catch (InvalidInputException refusal)
            {
                throw refusal.Under(path);
            }

            Fill(series, path, values.Cast<object>(), values.Length);
            NoteLength(field.GetOptions().GetExtension(OptionsExtensions.Series) ? values.Length : 0);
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
