namespace EnergyMesh.Import;

/// <summary>Settles whether 01/02/2024 is in January or in February. Only a number over 12 is proof.</summary>
internal static class DayOrder
{
    public static bool IsDayFirst(Stamp[] stamps, Body body, int column, Reading reading)
    {
        if (reading.Options.HasDayFirst)
        {
            return reading.Options.DayFirst;
        }

        var obscure = Array.FindIndex(stamps, stamp => stamp.Order == DateOrder.Obscure);
        if (obscure >= 0)
        {
            throw body.Refusal(
                obscure,
                column,
                $"the year could be at either end. {reading.Ask("dayFirst", true, false)} if it is last, "
                    + "or write it with four digits");
        }

        var dayFirst = Array.FindIndex(stamps, stamp => stamp is { Order: not DateOrder.Certain, Day: > 12 });
        var monthFirst = Array.FindIndex(stamps, stamp => stamp is { Order: not DateOrder.Certain, Month: > 12 });
        if (dayFirst >= 0 && monthFirst >= 0)
        {
            throw body.Refusal(
                monthFirst, column, $"there the month comes first, but in row {body.LineOf(dayFirst)} the day does");
        }

        var open = Array.FindIndex(stamps, stamp => stamp.Order == DateOrder.Open && stamp.Day != stamp.Month);
        return dayFirst < 0 && monthFirst < 0 && open >= 0
            ? throw body.Refusal(
                open, column, $"the day or the month could come first. {reading.Ask("dayFirst", true, false)}")
            : monthFirst < 0;
    }
}
