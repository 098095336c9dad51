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
    // Ten times the simplex's tolerance, which is absolute. The other solvers keep a row to this share of its size.
    private const double Rounding = 1e-7;

    /// <summary>About how large its terms are.</summary>
    public double Size { get; init; } = 1;

    /// <summary>The least distance from a limit that every solver can be trusted to keep.</summary>
    public double Resolution => Rounding * Size;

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

    /// <summary>Those factors under a plan, as terms in the quantities.</summary>
    public Term[] WeightsAt(double[] plan) =>
        Array.ConvertAll(Weights(), part => new Term(part.Quantity, part.Weight.At(plan)));

    /// <summary>The standard deviation of a row without a random matrix.</summary>
    public double Deviation(Func<int, int, double> covariance)
    {
        var weights = WeightsAt([]);
        var variance = weights.Sum(a =>
            a.Coefficient * weights.Sum(b => b.Coefficient * covariance(a.Variable, b.Variable)));
        return Math.Sqrt(Math.Max(0, variance));
    }

    /// <summary>How far inside each finite limit the row is in one outcome, the lower limit first.</summary>
    public IEnumerable<Affine> Rooms(IReadOnlyList<double> outcome)
    {
        var (constant, terms) = In(outcome);
        Affine[] rooms = [new(constant - Limits.Lower, terms), new(Limits.Upper - constant, terms.Times(-1))];
        return rooms.Where(room => double.IsFinite(room.Constant));
    }

    /// <summary>The room for a margin in a linear program, with more where rounding could take a deviation.</summary>
    public static double Room(double margin, double deviation) =>
        (margin * deviation) + (deviation > 0 && deviation < 10 * Rounding ? Rounding : 0);

    private static Affine Sum(Term[] certain, RandomTerm[] random, Func<int, double> value) => new(
        random.Where(term => term.Variable is null).Sum(term => term.Coefficient * value(term.Quantity)),
        certain.Concat(
            from term in random
            where term.Variable is not null
            select new Term(term.Variable.GetValueOrDefault(), term.Coefficient * value(term.Quantity))).Merged());
}
