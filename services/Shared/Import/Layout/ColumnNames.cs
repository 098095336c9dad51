using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>Finds a column by as much of its name as tells it from the others.</summary>
internal static class ColumnNames
{
    public static bool AreSame(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether all of a name is given, apart perhaps from its unit.</summary>
    public static bool IsWhole(string name, string wanted) =>
        AreSame(Loose(name), Loose(wanted)) || AreSame(Loose(WithoutUnit(name)), Loose(wanted));

    public static int Find(IReadOnlyList<string> names, string wanted) => Matches(names, wanted) switch
    {
        [var only] => only,
        [] => throw Reading.Refusal(
            $"It has no column {Reading.Quote(wanted)}. "
                + Spelling.Suggest(wanted, [.. names.Take(40).Select(Violations.Excerpt)])),
        var several => throw Ambiguous(names, wanted, several),
    };

    public static InvalidInputException Ambiguous(IReadOnlyList<string> names, string wanted, List<int> several) =>
        Reading.Refusal(
            $"It has several columns that {Reading.Quote(wanted)} could mean: "
                + string.Join(", ", several.Take(5).Select(i => $"{Reading.Quote(names[i])} (column {i + 1})"))
                + $". Give the whole name, or \"column {several[0] + 1}\".");

    /// <summary>The columns that pass the strictest test that any passes.</summary>
    public static List<int> Matches(IReadOnlyList<string> names, string wanted)
    {
        wanted = wanted.Trim();
        Func<int, bool>[] tests =
        [
            i => names[i] == wanted,
            i => AreSame(Loose(names[i]), Loose(wanted)),
            i => AreSame(Loose(WithoutUnit(names[i])), Loose(wanted)),
            i => AreSame($"column {i + 1}", wanted),

            // Whole words only, so that "q1" is not "q10" and "kw" is not "kwh".
            i => names[i].Length > wanted.Length
                && names[i].StartsWith(wanted, StringComparison.OrdinalIgnoreCase)
                && !char.IsLetterOrDigit(names[i][wanted.Length]),
        ];
        return tests.Select(test => Enumerable.Range(0, names.Count).Where(test).ToList())
            .FirstOrDefault(found => found.Count > 0, []);
    }

    private static string Loose(string name) => name.Replace('_', ' ');

    private static string WithoutUnit(string name) => name.Split(['[', '('], 2)[0].TrimEnd();
}
