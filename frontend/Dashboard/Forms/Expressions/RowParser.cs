using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Reads rows such as <c>cover: 2 x + wind * y &gt;= load + 5</c>, and tells their names apart.</summary>
/// <param name="model">Has the variables and the random quantities. Without both, only syntax is checked.</param>
internal sealed partial class RowParser(ChanceConstrainedStudy model)
{
    private const int MaxProducts = 500_000;
    private const int LongestAdvice = 200;

    private readonly HashSet<string> variables = [.. model.Variables.Select(variable => variable.Name)];
    private readonly HashSet<string> quantities = [.. model.Uncertainty?.Names ?? []];
    private long products;

    private bool KnowsNames => variables.Count > 0 && quantities.Count > 0;

    /// <exception cref="InvalidInputException">The line is no row. The description follows the row's name.</exception>
    public LinearRow Read(string line)
    {
        var label = Label().Match(line);
        var (sides, comparisons) = new SumParser(line[label.Length..], Spend).Read();
        var row = new LinearRow { Name = RowText.Unquote(label.Groups[1].Value.Trim()) };
        var sum = (sides, comparisons) switch
        {
            ([_], _) => throw Refuse("has no comparison; it needs <=, >= or =."),
            ([var left, var right], [var sense]) => IsConstant(left)
                ? Compare(row, right, -sense, left)
                : Compare(row, left, sense, right),
            ([var left, var middle, var right], [var sense and not 0, var same])
                when sense == same && IsConstant(left) && IsConstant(right) =>
                Enclose(row, sense < 0 ? left : right, middle, sense < 0 ? right : left),
            _ => throw Refuse("has several comparisons; a range is written as in 0 <= x + y <= 10."),
        };
        row.Terms.Add(sum.Select(Resolve));
        double[] numbers = [row.Lower, row.Upper, .. row.Terms.Select(term => term.Coefficient)];
        return row.Terms.Count == 0 ? throw Refuse("has only numbers.")
            : numbers.All(double.IsFinite) ? row
            : throw Refuse("divides by 0, or has a number that is too large.");
    }

    private static InvalidInputException Refuse(string cause) => new("", cause);

    private static bool IsConstant(List<Summand> sum) => sum.TrueForAll(summand => summand.Names is []);

    /// <summary>Moves the names to the left, and the numbers into the row's limits.</summary>
    private static List<Summand> Compare(LinearRow row, List<Summand> left, int sense, List<Summand> right)
    {
        List<Summand> all = [.. left, .. right.Select(summand => summand.Negated)];
        var limit = 0 - all.Where(summand => summand.Names is []).Sum(summand => summand.Factor ?? 1);
        if (sense >= 0)
        {
            row.Lower = limit;
        }

        if (sense <= 0)
        {
            row.Upper = limit;
        }

        return all.FindAll(summand => summand.Names is not []);
    }

    private static List<Summand> Enclose(LinearRow row, List<Summand> lower, List<Summand> sum, List<Summand> upper)
    {
        Compare(row, sum, 1, lower);
        return Compare(row, sum, -1, upper);
    }

    [GeneratedRegex($@"^(\s*{RowText.QuotedName}\s*|[^:""]*):")]
    private static partial Regex Label();

    private void Spend(long count)
    {
        if ((products += count) > MaxProducts)
        {
            throw Refuse($"brings the products to over {MaxProducts:N0} terms, which is the limit.");
        }
    }

    private LinearTerm Resolve(Summand summand)
    {
        var term = summand.Factor is { } factor ? new LinearTerm { Coefficient = factor } : new LinearTerm();
        var (random, decided) = (summand.Names.Where(IsRandom).ToList(), summand.Names.Where(one => !IsRandom(one)));
        (term.Random, term.Variable) = (random.FirstOrDefault(""), decided.FirstOrDefault(""));
        return !KnowsNames || summand.Names.Length == 1 || random.Count == 1
            ? term
            : throw Refuse(
                $"multiplies {string.Join(" by ", summand.Names.Select(Violations.Excerpt))}; a product must be of "
                + "one variable and one random quantity.");
    }

    private bool IsRandom(string name) => (variables.Contains(name), quantities.Contains(name)) switch
    {
        (true, true) => throw Refuse($"has \"{Violations.Excerpt(name)}\", which is both a variable and random."),
        (false, false) when KnowsNames => throw Unknown(name),
        var (_, isRandom) => isRandom,
    };

    private InvalidInputException Unknown(string name)
    {
        var advice = Spelling.Suggest(name, [.. variables.Concat(quantities).Select(Violations.Excerpt)]);
        return Refuse($"has \"{Violations.Excerpt(name)}\", which is neither a variable nor a random quantity."
            + (advice.Length <= LongestAdvice ? $" {advice}" : ""));
    }
}
