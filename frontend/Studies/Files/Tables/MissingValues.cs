using System.Text.RegularExpressions;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>A service knows a missing value only by its index. Its user knows it by its time.</summary>
public static partial class MissingValues
{
    private const double MostHours = 1000 * 8766;

    /// <summary>A service's refusal, with the time of each NaN that it names and what to do about it.</summary>
    public static string Explain(string refusal, Study study, Place place)
    {
        var clock = new StudyClock(study, StudyClock.KindOf(study));
        var zone = Zones.Find(study.TimeZone) ?? DateTimeZone.Utc;
        var explained = Named().Replace(refusal, match =>
        {
            var hours = clock.PeriodHours * int.Parse(match.Groups["period"].Value);
            return clock is { Start: { } start, PeriodHours: > 0 } && hours < MostHours
                ? $"{match}, since there is no value for "
                    + Clocks.Format(start.Seconds + (long)Math.Round(3600 * hours), zone)
                : match.Value;
        });
        return Named().IsMatch(refusal)
            ? $"{explained} {place.Ask("fill", "linear", "previous")} where a column is read, to fill its short gaps."
            : refusal;
    }

    [GeneratedRegex(@"\[(?<period>[0-9]{1,7})\] is NaN")]
    private static partial Regex Named();
}
