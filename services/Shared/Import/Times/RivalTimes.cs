using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Chooses among columns that give the same times in different ways, such as locally and in UTC.</summary>
internal sealed class RivalTimes(Body body, Reading reading)
{
    private const int Day = 86_400;

    private readonly ColumnSample sample = new(body);

    /// <summary>A later column is better if it has the time of day that the first lacks, or the zone.</summary>
    public TimeColumns Prefer(TimeColumns first, List<TimeColumns> dated)
    {
        var others = dated.FindAll(other => other.Date != first.Date && sample.HasOwnTime(other));
        var lacksTime = first.All.Length == 1 && !sample.HasOwnTime(first) && sample.Repeats(first.All);
        var better = others.Find(other => lacksTime && sample.Distinct(other.All) > sample.Distinct(first.All));
        better = others.Find(other => other != better && HasBetterZone(better ?? first, other)) ?? better;
        if (better is not null)
        {
            reading.Notes.Add(
                $"The times are those of {Reading.Quote(body.Names[better.Date])}. "
                    + $"{reading.Ask("timeColumn", body.Names[first.Date])} for the others.");
        }

        return better ?? first;
    }

    /// <summary>Times in UTC or with offsets need no zone. A zone that the user gives is for the local ones.</summary>
    private bool HasBetterZone(TimeColumns first, TimeColumns other)
    {
        var name = body.Names[first.Clock ?? first.Date];
        var otherName = body.Names[other.Date];

        // A numbered hour is a whole period, so a stamp beside it has to say which edge it marks.
        var isEdgeUnclear = first.Hour is null
            ? TimeNames.IsEnd(name) != TimeNames.IsEnd(otherName)
            : !TimeNames.IsStart(otherName) && !TimeNames.IsEnd(otherName);
        if (isEdgeUnclear || sample.Stamp(0, first.Date)?.Offset is not null)
        {
            return false;
        }

        // The same times differ by an offset, which changes at most once in the rows that are looked at.
        var shifts = body.Sample().Select(row => Shift(row, first, other)).Distinct().ToList();
        if (shifts.Count > Math.Min(2, body.RowCount - 1) || !shifts.TrueForAll(shift => shift % 900 == 0))
        {
            return false;
        }

        var zone = Zones.InName(name) ?? Zones.InName(body.Names[first.Date]);
        var isOtherUtc = Zones.InName(otherName)?.Id == "UTC";
        if (zone is null && sample.Stamp(0, other.Date)?.Offset is not null)
        {
            return true;
        }

        if (Zones.Find(reading.Options.TimeZone.Trim()) is not { } given)
        {
            return zone is null && isOtherUtc;
        }

        var stamp = sample.Stamp(0, first.Date);
        var time = Instant.FromUnixTimeSeconds(stamp?.Wall() ?? stamp?.Wall(dayFirst: false) ?? 0);
        var standard = given.GetZoneInterval(time).StandardOffset.Seconds;
        return zone?.Id == "UTC" && !isOtherUtc && given.Id != "UTC"
            && shifts.TrueForAll(shift => (shift - standard + Day) % Day is 0 or 3600);
    }

    /// <summary>How far the other column's clock is ahead. Beside numbered hours, only its hour counts.</summary>
    private double? Shift(int row, TimeColumns first, TimeColumns other)
    {
        var second = sample.Stamp(row, other.Date)?.Second;
        var shift = first switch
        {
            { Hour: { } hour } => 3600 * ((second / 3600) - sample.Number(row, hour)),
            { Clock: { } clock } => second - StampSyntax.ParseClock(body[row, clock])?.Second,
            _ when sample.HasOwnTime(first) => second - sample.Stamp(row, first.Date)?.Second,
            _ => null,
        };
        return (shift + (2 * Day)) % Day;
    }
}
