using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using NodaTime;
using NodaTime.Text;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace EnergyMesh.Dashboard.Data;

/// <summary>The fields of a form that say when a target's periods are.</summary>
internal sealed class FormClock(StudyDraft draft, SeriesTarget target)
{
    private readonly Field? period = draft.FieldAt($"{target.Field.PeriodScope}.periodHours");
    private readonly Field? outerPeriod = draft.FieldAt($"{target.Scope}.periodHours");
    private readonly Field? firstDay = draft.FieldAt($"{target.Scope}.firstDay");
    private readonly Field? start = draft.FieldAt(target.IsHistory ? $"{target.Scope}.historyStart" : "start");

    /// <summary>In the order in which they have to be written.</summary>
    public IEnumerable<Field> Fields =>
        new[] { draft.FieldAt("timeZone"), period, outerPeriod, start, firstDay }.OfType<Field>().Distinct();

    /// <summary>Whether the history is a number of whole days.</summary>
    public bool CountsDays => firstDay is not null && target.IsHistory;

    /// <summary>Whether the target has no say in the clock, as a backtest's contract for every day has none.</summary>
    public bool IsFixed => firstDay is not null && !target.IsHistory;

    public double PeriodHours(Study study) =>
        (ValueOf(period, study) ?? ValueOf(outerPeriod, study)) is double hours and > 0 ? hours : 0;

    /// <returns>The path that it has set, if the form has one.</returns>
    public List<string> SetPeriod(Study study, double hours)
    {
        if (period is null)
        {
            return [];
        }

        new FieldPath(period.Path).Set(study, hours);
        return [period.Path];
    }

    /// <summary>A form without a field for it remembers where the columns that it was sent began.</summary>
    public Timestamp? Start(Study study, DateTimeZone zone)
    {
        var remembered = draft.Origins.GetValueOrDefault(target.Scope);
        if (start is not null || IsFixed)
        {
            return IsFixed ? null : (Timestamp?)ValueOf(start, study);
        }

        if (LocalDatePattern.Iso.Parse($"{ValueOf(firstDay, study)}") is not { Success: true } day)
        {
            return remembered;
        }

        var midnight = zone.AtStartOfDay(day.Value).ToInstant().ToUnixTimeSeconds();
        return Math.Abs(remembered?.Seconds - midnight ?? long.MaxValue) <= 14 * 3600
            ? remembered
            : new Timestamp { Seconds = midnight };
    }

    /// <returns>The paths that it has set.</returns>
    public List<string> Set(Study study, Timestamp time, double hours, DateTimeZone zone)
    {
        draft.Origins[target.Scope] = time;
        var setsZone = zone.MinOffset != zone.MaxOffset && target.Scope == target.Root;
        (Field? Field, object Value)[] values =
        [
            (period, hours),
            (start, time),
            (firstDay, Clocks.Format(time.Seconds, zone)[..10]),
            (setsZone ? draft.FieldAt("timeZone") ?? draft.FieldAt($"{target.Root}.profileTimeZone") : null, zone.Id),
        ];
        var present = values.Where(one => one.Field is not null).ToList();
        present.ForEach(one => new FieldPath(one.Field!.Path).Set(study, one.Value));
        return present.ConvertAll(one => one.Field!.Path);
    }

    private static object? ValueOf(Field? field, Study study) =>
        field is null ? null : new FieldPath(field.Path).Get(study);
}
