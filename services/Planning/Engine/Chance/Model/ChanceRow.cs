using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A coefficient times a random quantity, and times a variable if there is one.</summary>
internal readonly record struct RandomTerm(int Quantity, int? Variable, double Coefficient);

/// <summary>A constant plus terms, in which no variable is twice.</summary>
internal sealed record Affine(double Constant, Term[] Terms)
{
    public double At(ReadOnlySpan<double> point)
    {
        var sum = Constant;
        foreach (var term in Terms)
        {
            sum += term.Coefficient * point[term.Variable];
        }

        return sum;
    }
}

/// <summary>A row of a chance constraint: the sum of both kinds of terms must keep the limits.</summary>
internal sealed record ChanceRow(Limits Limits, Term[] Terms, RandomTerm[] RandomTerms)
{
    /// <summary>Whether a quantity multiplies a variable, so that the row's spread depends on the plan.</summary>
    public bool HasRandomMatrix { get; } = RandomTerms.Any(term => term.Variable is not null);

    /// <summary>The number of its finite limits.</summary>
    public int SideCount => (double.IsFinite(Limits.Lower) ? 1 : 0) + (double.IsFinite(Limits.Upper) ? 1 : 0);

    public IEnumerable<int> Variables() =>
        Terms.Select(term => term.Variable).Union(RandomTerms.Select(term => term.Variable).OfType<int>());

    /// <summary>The row as a function of the variables, in one outcome of the quantities.</summary>
    public Affine In(IReadOnlyList<double> outcome) => Sum(Terms, RandomTerms, quantity => outcome[quantity]);

    /// <summary>The factor of each quantity that the row has, as a function of the variables.</summary>
    public (int Quantity, Affine Weight)[] Weights() =>
        [.. RandomTerms.GroupBy(term => term.Quantity).Select(terms => (terms.Key, Sum([], [.. terms], _ => 1)))];

    private static Affine Sum(Term[] certain, RandomTerm[] random, Func<int, double> value) => new(
        random.Where(term => term.Variable is null).Sum(term => term.Coefficient * value(term.Quantity)),
        certain.Concat(
            from term in random
            where term.Variable is not null
            select new Term(term.Variable.GetValueOrDefault(), term.Coefficient * value(term.Quantity))).Merged());
}
