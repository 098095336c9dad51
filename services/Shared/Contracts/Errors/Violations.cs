namespace EnergyMesh.Contracts;

/// <summary>
/// Collects the faults in an input, so that one refusal names them all. Each check says whether it passed.
/// </summary>
public sealed class Violations
{
    // A refusal travels in HTTP/2 trailers, which are small.
    private const int MostReported = 12;
    private const int LongestQuote = 60;

    private readonly List<Violation> found = [];

    public bool Any => found.Count > 0;

    /// <summary>Users' text, cut short and on one line, for use in a description.</summary>
    public static string Excerpt(string text)
    {
        var start = text.EnumerateRunes().Take(LongestQuote + 1).ToList();
        var shown = start.Take(LongestQuote).Select(rune => System.Text.Rune.IsControl(rune) ? " " : $"{rune}");
        return string.Concat(shown) + (start.Count > LongestQuote ? "..." : "");
    }

    public void Add(string field, string description)
    {
        if (found.Count < MostReported)
        {
            found.Add(new Violation(field, description));
        }
    }

    public bool Require(bool holds, string field, string description)
    {
        if (!holds)
        {
            Add(field, description);
        }

        return holds;
    }

    public bool Number(string field, double value, Interval allowed)
    {
        if (allowed.Contains(value))
        {
            return true;
        }

        Add(field, $"is {value}; it must be {allowed}.");
        return false;
    }

    /// <summary>
    /// Checks a state that may be carried from an earlier result, and so may lie outside its bounds by rounding.
    /// The model must then use <see cref="Interval.Snap"/> of it.
    /// </summary>
    public bool State(string field, double value, Interval allowed, double scale = 0) =>
        Number(field, allowed.Snap(value, scale), allowed);

    /// <summary>Checks an <c>optional</c> field that has no default.</summary>
    public bool RequiredNumber(string field, bool present, double value, Interval allowed) =>
        Require(present, field, $"is missing; it must be {allowed}.") && Number(field, value, allowed);

    /// <summary>Checks every number of a list, and names the first that fails.</summary>
    public bool Numbers(string field, IReadOnlyList<double> values, Interval allowed)
    {
        for (var i = 0; i < values.Count; i++)
        {
            if (!allowed.Contains(values[i]))
            {
                return Number($"{field}[{i}]", values[i], allowed);
            }
        }

        return true;
    }

    /// <summary>Checks a list that must be as long as the list named <paramref name="leader"/>.</summary>
    public bool Series(string field, IReadOnlyList<double> values, Interval allowed, string leader, int count)
    {
        if (values.Count == count)
        {
            return Numbers(field, values, allowed);
        }

        Add(field, $"has length {values.Count}, but {leader} has length {count}; they must be the same.");
        return false;
    }

    /// <exception cref="InvalidInputException">A check has failed.</exception>
    public void ThrowIfAny()
    {
        if (Any)
        {
            throw new InvalidInputException([.. found]);
        }
    }
}
