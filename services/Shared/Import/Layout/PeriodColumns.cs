using System.Text;
using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>Columns whose names count through a day, such as SWD_1 to SWD_96, H1 to H24 or 00:00 to 23:45.</summary>
/// <param name="Name">What their names share.</param>
/// <param name="Usual">The column of each period of a 24-hour day.</param>
/// <param name="All">Those and the ones for the hour that the clocks repeat, in the file's order.</param>
internal sealed partial record PeriodColumns(string Name, int[] Usual, int[] All)
{
    private const int Day = 86_400;
    private const int LongestName = 200;

    private static readonly int[] PeriodsInDay = [24, 48, 96, 144, 288];

    /// <summary>Every such run in the header. Runs with another period than the first are left out.</summary>
    public static List<PeriodColumns> Find(Body body)
    {
        var runs = body.Names
            .Select((name, column) => body.IsNamed(column) ? Label.Of(name, column) : null)
            .OfType<Label>()
            .GroupBy(label => (label.Stem, label.IsClock))
            .Select(labels => Of([.. labels]))
            .OfType<PeriodColumns>()
            .ToList();
        return runs.FindAll(run => run.Usual.Length == runs[0].Usual.Length);
    }

    private static PeriodColumns? Of(List<Label> labels)
    {
        var distinct = labels.DistinctBy(label => label.Position).ToList();
        var count = PeriodsInDay.FirstOrDefault(n => labels.Count == n || labels.Count == n + (n / 24));
        if (count == 0 || distinct.Count < count)
        {
            return null;
        }

        // A day is counted from 0 or from 1, which for a clock means by the starts or by the ends of its periods.
        var step = labels[0].IsClock ? Day / count : 1;
        var first = labels[0].Position;
        var counts = distinct.Select((label, i) => (label.Position - first - (i * step)) % Day == 0).All(fits => fits);
        var name = HourWord().IsMatch(labels[0].Stem) ? HourWord().Replace(labels[0].Stem, "value") : labels[0].Stem;
        return counts && (first == 0 || first == step)
            ? new PeriodColumns(
                name,
                [.. distinct.Take(count).Select(label => label.Column)],
                [.. labels.Select(label => label.Column)])
            : null;
    }

    [GeneratedRegex(@"^(h|hr|he|hour|stunde|heure|hora|period|qh)?(?=$| [\[(])", RegexOptions.IgnoreCase)]
    private static partial Regex HourWord();

    [GeneratedRegex(
        @"^(?<stem>.*?)[ _.-]*(?<at>\d{1,2}:\d\d(:\d\d)?|\d{1,3})( ?[-–] ?\d{1,2}(:\d\d)?)?[abh]?(?<unit> ?[\[(].*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Counted();

    private sealed record Label(string Stem, bool IsClock, int Position, int Column)
    {
        public static Label? Of(string name, int column)
        {
            if (name.Length > LongestName || Counted().Match(name) is not { Success: true } match)
            {
                return null;
            }

            var (at, unit) = (match.Groups["at"].Value, match.Groups["unit"].Value.Trim());
            var stem = match.Groups["stem"].Value + (unit.Length > 0 ? $" {unit}" : "");
            var clock = StampSyntax.ParseClock(Encoding.UTF8.GetBytes(at));
            return clock is { } time ? new Label(stem, true, time.Second, column)
                : int.TryParse(at, out var number) ? new Label(stem, false, number, column)
                : null;
        }
    }
}
