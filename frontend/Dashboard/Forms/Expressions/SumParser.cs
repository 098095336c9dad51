using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Reads the sums of a line by recursive descent, and multiplies their brackets out.</summary>
/// <param name="line">The text.</param>
/// <param name="spend">Is told how many summands a product is about to make, and may refuse.</param>
internal sealed partial class SumParser(string line, Action<long> spend)
{
    private const int MaxDepth = 20;

    private readonly Queue<Match> tokens = new(Token().Matches(line));
    private string previous = "";

    /// <summary>The sums, and the comparisons between them: -1 for at most, 0 for equal, 1 for at least.</summary>
    /// <exception cref="InvalidInputException">The line cannot be read.</exception>
    public (List<List<Summand>> Sides, List<int> Comparisons) Read()
    {
        var (sides, comparisons) = (new List<List<Summand>> { Sum(depth: 0) }, new List<int>());
        while (tokens.Count > 0)
        {
            comparisons.Add(
                Accept("<=", "≤") ? -1
                : Accept(">=", "≥") ? 1
                : Accept("=", "==") ? 0
                : throw Expected("+, -, *, <=, >= or ="));
            sides.Add(Sum(depth: 0));
        }

        return (sides, comparisons);
    }

    [GeneratedRegex(@"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
        + $"|(?<name>{RowText.PlainName}|{RowText.QuotedName})" + @"|[<>=]=|\S")]
    private static partial Regex Token();

    private static string Plain(string token) => token == "\u2212" ? "-" : token;

    private List<Summand> Sum(int depth)
    {
        var sum = new List<Summand>();
        for (var isFirst = true; Accept("+", "-") || isFirst; isFirst = false)
        {
            var isNegative = previous == "-";
            sum.AddRange(Product(depth).Select(summand => isNegative ? summand.Negated : summand));
        }

        return sum;
    }

    // Only a number multiplies without a sign, so that a name with a space in it is not taken for a product.
    private List<Summand> Product(int depth)
    {
        var followsNumber = Next("number");
        var product = Factor(depth);
        while (true)
        {
            if (Accept("/"))
            {
                var divisor = Next("number") ? double.Parse(Take()) : throw Expected("a number");
                product = product.ConvertAll(summand => summand with { Factor = (summand.Factor ?? 1) / divisor });
            }
            else if (Accept("*", "×", "·") || (followsNumber && (Next("name") || Peek() == "(")))
            {
                followsNumber = Next("number");
                product = Multiply(product, Factor(depth));
            }
            else
            {
                return product;
            }
        }
    }

    private List<Summand> Factor(int depth)
    {
        if (Next("number") || Next("name"))
        {
            return [Next("number") ? new(double.Parse(Take()), []) : new(null, [RowText.Unquote(Take())])];
        }

        if (!Accept("(", "-"))
        {
            throw Expected("a number or a name");
        }

        if (depth == MaxDepth)
        {
            throw new InvalidInputException("", $"nests more than {MaxDepth} brackets or signs.");
        }

        if (previous == "-")
        {
            return Factor(depth + 1).ConvertAll(summand => summand.Negated);
        }

        var inner = Sum(depth + 1);
        return Accept(")") ? inner : throw Expected("a closing bracket");
    }

    private List<Summand> Multiply(List<Summand> left, List<Summand> right)
    {
        spend((long)left.Count * right.Count);
        return left.Max(one => one.Names.Length) + right.Max(one => one.Names.Length) > 2
            ? throw new InvalidInputException("", "multiplies three names; a term has at most two.")
            : [.. left.SelectMany(one => right.Select(one.Times))];
    }

    private string? Peek() => tokens.TryPeek(out var token) ? Plain(token.Value) : null;

    private bool Next(string kind) => tokens.TryPeek(out var token) && token.Groups[kind].Success;

    private string Take() => previous = Plain(tokens.Dequeue().Value);

    private bool Accept(params ReadOnlySpan<string> signs) =>
        Peek() is { } next && signs.Contains(next) && Take() != "";

    private InvalidInputException Expected(string wanted)
    {
        var found = Peek() is { } next ? $"has \"{Violations.Excerpt(next)}\"" : "ends";
        var place = previous == "" ? "at its start" : $"after \"{Violations.Excerpt(previous)}\"";
        var advice = Peek() switch
        {
            "," => " Write decimals with a point, and no mark between thousands.",
            _ when Next("name") => " A name with a space in it stands in double quotes.",
            _ => "",
        };
        return new InvalidInputException("", $"{found} {place}, where {wanted} belongs.{advice}");
    }
}
