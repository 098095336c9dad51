namespace EnergyMesh.Import;

/// <summary>Settles whether 01/02/2024 is in January or in February. Only a number over 12 is proof.</summary>
internal sealed class DayOrder
{
    // The first row of each sort.
    private int? obscure;
    private int? dayFirst;
    private int? monthFirst;
    private int? open;

    public void Note(in Stamp stamp, int row)
    {
        if (stamp.Order != DateOrder.Certain)
        {
            obscure ??= stamp.Order == DateOrder.Obscure ? row : null;
            dayFirst ??= stamp.Day > 12 ? row : null;
            monthFirst ??= stamp.Month > 12 ? row : null;
            open ??= stamp.Order == DateOrder.Open && stamp.Day != stamp.Month ? row : null;
        }
    }

    public bool IsDayFirst(Body body, int column, Reading reading)
    {
        if (reading.Options.HasDayFirst)
        {
            return reading.Options.DayFirst;
        }

        var inName = TimeNames.HasDayFirst(body.Names[column]);
        var isInDoubt = obscure is not null || (open is not null && (dayFirst ?? monthFirst) is null);
        if (isInDoubt && (inName ?? reading.Publisher.DayFirst) is { } stated)
        {
            var source = inName is null ? $"{reading.Publisher.Name} has it" : "the header says";
            reading.Notes.Add($"The {(stated ? "day" : "month")} comes first, as {source}.");
            return stated;
        }

        return (obscure, dayFirst, monthFirst, open) switch
        {
            ({ } row, _, _, _) => throw body.Refusal(
                row,
                column,
                $"the year could be at either end. {reading.Ask("dayFirst", true, false)} if it is last, "
                    + "or write it with four digits"),
            (_, { } other, { } row, _) => throw body.Refusal(
                row,
                column,
                $"there the month comes first, but in row {body.LineOf(other)} the day does. "
                    + reading.AskToSkip(body.LineOf(row))),
            (_, null, null, { } row) => throw body.Refusal(
                row, column, $"the day or the month could come first. {reading.Ask("dayFirst", true, false)}"),
            _ => monthFirst is null,
        };
    }
}
