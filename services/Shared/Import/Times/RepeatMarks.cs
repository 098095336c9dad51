using System.Text.RegularExpressions;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>
/// The rows that a suffix or a flag marks, to tell the two passes through a repeated hour apart. Some files mark the
/// second pass, and others mark all of summer time, which includes the first.
/// </summary>
internal sealed partial class RepeatMarks(int rowCount)
{
    private bool[]? isMarked;
    private bool nameSummerTime;

    public bool Any => isMarked is not null;

    public bool this[int row] => isMarked is not null && isMarked[row];

    public void Add(int row, ClockMark mark)
    {
        if (mark != ClockMark.None)
        {
            (isMarked ??= new bool[rowCount])[row] = true;
            nameSummerTime |= mark == ClockMark.SummerTime;
        }
    }

    /// <summary>Takes the marks of a column such as DSTFlag, or of a column of zones such as EDT and EST.</summary>
    public void AddColumn(Body body)
    {
        var columns = Enumerable.Range(0, Any ? 0 : body.Names.Count);
        var flags = columns.FirstOrDefault(column => FlagName().IsMatch(body.Names[column]), -1);
        var column = flags >= 0 ? flags : columns.FirstOrDefault(i => Zones.IsZoneColumn(body.Names[i]), -1);
        var mark = ClockMark.None;
        for (var row = 0; column >= 0 && row < rowCount; row++)
        {
            if (row == 0 || !body[row, column].SequenceEqual(body[row - 1, column]))
            {
                var text = body.Text(row, column);
                mark = SummerTime().IsMatch(text) ? ClockMark.SummerTime
                    : flags >= 0 && Yes().IsMatch(text) ? ClockMark.Flagged
                    : ClockMark.None;
            }

            Add(row, mark);
        }
    }

    /// <summary>True if the marks mean the second pass, false if summer time, and null if neither.</summary>
    public bool? MeanSecondPass(Func<int, LocalDateTime> local, DateTimeZone zone)
    {
        if (!Any || nameSummerTime)
        {
            return Any ? false : null;
        }

        var plain = Enumerable.Range(0, rowCount).Where(row => this[row])
            .Select(row => zone.MapLocal(local(row)))
            .FirstOrDefault(mapping => mapping.Count == 1);
        return plain is null ? true : plain.EarlyInterval.Savings != Offset.Zero ? false : null;
    }

    [GeneratedRegex(
        "^((is.?)?dst(.?(flag|indicator))?|(repeated|duplicate|extra).?hour(.?flag)?|fold|daylight.?savings?(.?time)?"
            + "|summer.?time|sommerzeit)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex FlagName();

    [GeneratedRegex(@"^(y|yes|true|t|1|x|\*|j|ja|dst)$", RegexOptions.IgnoreCase)]
    private static partial Regex Yes();

    [GeneratedRegex("^([a-z]{1,2}dt|[cew]est|mesz|bst)$", RegexOptions.IgnoreCase)]
    private static partial Regex SummerTime();
}
