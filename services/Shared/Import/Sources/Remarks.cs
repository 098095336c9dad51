using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>The titles, comments and legends around a table, which may say what its header does not.</summary>
/// <param name="Lines">Each row as one text.</param>
internal sealed partial record Remarks(IReadOnlyList<string> Lines)
{
    // These bound the search, which is made for every column.
    private const int MostRows = 300;
    private const int LongestLine = 1000;
    private const int LongestStatement = 60;

    /// <summary>The numbers that are declared to mean no value.</summary>
    public IEnumerable<string> MissingMarks =>
        Lines.SelectMany(line => Missing().Matches(line)).Select(match => match.Groups["mark"].Value);

    /// <summary>Rows of a sheet as lines. Names over as many values also give a line "name: value" each.</summary>
    public static List<string> LinesOf(Sheet sheet, int first, int end)
    {
        var lines = new List<string>();
        string[] above = [];
        for (var row = first; row < Math.Min(end, first + MostRows); row++)
        {
            var cells = sheet.Texts(row);
            lines.Add(string.Join(' ', cells).Trim());
            if (cells.Length > 1 && (cells.Length == above.Length || sheet.Width(row) == above.Length)
                && CellKinds.OfRow(sheet, row - 1).All(kind => kind == CellKind.Text))
            {
                lines.AddRange(above.Zip(cells, (name, value) => $"{name}: {value}").Take(MostRows));
            }

            above = cells;
        }

        return [.. lines.Where(line => line.Length > 0).Select(line => line[..Math.Min(line.Length, LongestLine)])];
    }

    /// <summary>
    /// Whether some line says that times end their periods, and none that they begin them. The legend of one column
    /// among several, such as "level: at the end of the hour", does not speak for the others.
    /// </summary>
    public bool SayStampsAtEnd(IReadOnlyList<string> valueNames)
    {
        var ending = Lines.Where(line => EndsPeriod().IsMatch(line)).Select(line => new Remarks([line])).ToList();
        return (ending.Exists(line => !valueNames.Any(name => line.Legend(name).Any()))
                || (ending.Count > 0 && valueNames.All(name => ending.Exists(line => line.Legend(name).Any()))))
            && !Lines.Any(BeginsPeriod().IsMatch);
    }

    /// <summary>What follows each mention of a column, as kW does in "output in kW" or "output units: kW".</summary>
    public IEnumerable<string> About(string name)
    {
        foreach (var line in name.Length == 0 ? [] : Lines)
        {
            for (var at = Next(line, 0); at >= 0; at = Next(line, at + 1))
            {
                var rest = line[(at + name.Length)..];
                if (!PartOfLongerName().IsMatch(line.AsSpan(0, at)) && Link().Match(rest) is { Success: true } link)
                {
                    yield return rest[link.Length..Math.Min(rest.Length, link.Length + LongestStatement)];
                }
            }
        }

        int Next(string line, int from) => line.IndexOf(name, from, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The explanations of a column in a legend, such as "P: PV system power (W)".</summary>
    public IEnumerable<string> Legend(string name) => Lines
        .Select(line => Bullet().Replace(line, ""))
        .Where(line => line.StartsWith(name, StringComparison.Ordinal))
        .Select(line => line[name.Length..])
        .Where(rest => rest.TrimStart() is [':' or '=', ..] || rest is ['.' or ' ', ' ', ..] or [' ', '-', ' ', ..]);

    [GeneratedRegex(@"^[# ]*(\d+\. )?")]
    private static partial Regex Bullet();

    [GeneratedRegex(@"(\w|local )$", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex PartOfLongerName();

    [GeneratedRegex("""^[\s"':=(\[]+((units?|is|are|given|in|en)[\s"':=(\[]+)*""", RegexOptions.IgnoreCase)]
    private static partial Regex Link();

    // "For the period ending 31 March" dates a report, and says nothing of its rows.
    [GeneratedRegex(
        @"\b((hours?|intervals?|periods?)[ _-]?ending"
            + @"|end of (the |each |its )?(\w+ ){0,2}(interval|period|hour|time.?step)"
            + @"|(preceding|previous) (hour|interval)|(intervall|perioden|stunden)ende"
            + @"|ende de[sr] (\w*intervalls|viertelstunde|stunde|\w*periode)"
            + "|fin d[eu] (la )?(période|pas|l.intervalle))"
            + @"\b(?!\W{0,3}(on |at )?(\w{3,9} )?\d)",
        RegexOptions.IgnoreCase)]
    private static partial Regex EndsPeriod();

    [GeneratedRegex(
        @"\b((hours?|intervals?|periods?)[ _-]?(beginning|starting)"
            + @"|(start|beginning)\b.{0,20} of (the |each |its )?(\w+ ){0,2}(interval|period|hour|time.?step))",
        RegexOptions.IgnoreCase)]
    private static partial Regex BeginsPeriod();

    // Only a number that looks like a code counts, so that "missing values: 12" stays a count, and MERRA-2 a name.
    [GeneratedRegex(
        @"(missing|no.?data|fill.?value|fehlwert|fehlkennung)[^\d]{0,120}?"
            + @"(?<mark>(?<!\w)-\d+(\.\d+)?|99[9.0]*\d|99)(?!\d|[.,]\d| ?%)"
            + @"|(?<![\w.])(?<mark>-\d+(\.\d+)?|99[9.0]*\d)\W{1,4}((is|means|marks|denotes|indicates|for) )?(a )?"
            + "(missing|no.?data)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Missing();
}
