using System.Text.RegularExpressions;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Writes a linear row as <see cref="RowParser"/> reads it.</summary>
internal static partial class RowText
{
    /// <summary>A name that needs no quotes, such as <c>gas_2</c> or <c>flow[3,1]</c>.</summary>
    public const string PlainName = @"[\p{L}_][\w.]*(?:\[[\w,]*\])*";

    /// <summary>Any other name stands in double quotes, and its own quotes are doubled.</summary>
    public const string QuotedName = "\"(?:[^\"]|\"\")*\"";

    public static string Format(LinearRow row)
    {
        var sum = row.Terms.Count == 0 ? "0" : string.Concat(row.Terms.Select(Term));
        var lower = row.HasLower && !double.IsNegativeInfinity(row.Lower) ? row.Lower : (double?)null;
        var upper = row.HasUpper && !double.IsPositiveInfinity(row.Upper) ? row.Upper : (double?)null;
        return Label(row.Name) + (lower, upper) switch
        {
            (null, null) => sum,
            (null, _) => $"{sum} <= {upper}",
            (_, null) => $"{sum} >= {lower}",
            _ => lower == upper ? $"{sum} = {lower}" : $"{lower} <= {sum} <= {upper}",
        };
    }

    public static string Name(string name) => Plain().IsMatch(name) ? name : Quote(name);

    public static string Unquote(string text) => text is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : text;

    private static string Quote(string name) =>
        $"\"{string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)).Replace("\"", "\"\"")}\"";

    private static string Label(string name) => name switch
    {
        "" => "",
        _ when name != name.Trim() || name.Any(letter => letter is ':' or '"' || char.IsControl(letter)) =>
            $"{Quote(name)}: ",
        _ => $"{name}: ",
    };

    private static string Term(LinearTerm term, int index)
    {
        var factor = term.HasCoefficient ? term.Coefficient : 1;
        var sign = factor < 0 ? (index == 0 ? "-" : " - ") : (index == 0 ? "" : " + ");
        var names = string.Join(" * ", new[] { term.Random, term.Variable }.Where(name => name != "").Select(Name));
        var isImplied = names != "" && (!term.HasCoefficient || factor == -1);
        return sign + (isImplied ? names : $"{Math.Abs(factor)} {names}".TrimEnd());
    }

    [GeneratedRegex($@"^{PlainName}\z")]
    private static partial Regex Plain();
}
