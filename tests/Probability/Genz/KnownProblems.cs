using EnergyMesh.Probability.Engine;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Probability.Tests.Genz;

/// <summary>Families of random problems whose answers owe nothing to Genz's method.</summary>
internal static class KnownProblems
{
    public static IReadOnlyList<Func<Random, KnownProblem>> Families { get; } =
        [Factor, Chain, Orthant, Ordered, Range, RareFactor, RareChain, Student, NearlyCertain];

    /// <summary>One common factor, by quadrature over it.</summary>
    public static KnownProblem Factor(Random random)
    {
        var n = Dimension(random, 3, 60);
        var (lower, upper) = Limits(random, n);
        return OneFactor(Series(n, _ => random.Between(-0.95, 0.95)), lower, upper);
    }

    public static KnownProblem Chain(Random random)
    {
        var n = Dimension(random, 3, 60);
        var (lower, upper) = Limits(random, n);
        var least = random.Between(-0.9, 0.95);
        return ByRecursion(Series(n - 1, _ => random.Between(least, 0.99)), lower, upper);
    }

    /// <summary>Far limits and strong correlations: the integrand is flat but for small corners.</summary>
    public static KnownProblem NearlyCertain(Random random)
    {
        var n = Dimension(random, 3, 30);
        var level = random.Between(2.5, 5);
        var neighbours = Repeat(n - 1, 1 - Math.Exp(random.Between(-7, -1)));
        return ByRecursion(neighbours, Repeat(n, -Infinity), Series(n, _ => level + random.Between(0, 0.3)));
    }

    /// <summary>With all correlations 1/2, all n are positive with the chance 1/(n + 1).</summary>
    public static KnownProblem Orthant(Random random)
    {
        var n = Dimension(random, 2, 100);
        var matrix = Oracles.OneFactorMatrix(Repeat(n, Math.Sqrt(0.5)));
        return new(matrix, new double[n], Repeat(n, Infinity), -Math.Log(n + 1));
    }

    /// <summary>Singular: k independent variables are in order, pair by pair, with the chance 1/k!.</summary>
    public static KnownProblem Ordered(Random random)
    {
        var k = random.Next(3, 9);
        var rows = Differences(k);
        random.Shuffle(rows);
        var logFactorial = Series(k, i => Math.Log(i + 1)).Sum();
        return KnownProblem.Polyhedron(rows, new double[rows.Length], Repeat(rows.Length, Infinity), -logFactorial);
    }

    /// <summary>Singular: no two of k independent variables differ by more than q. It is Tukey's range.</summary>
    public static KnownProblem Range(Random random) => Range(random.Next(3, 9), Math.Exp(random.Between(-2, 1.7)));

    public static KnownProblem Range(int k, double q)
    {
        var rows = Differences(k);
        var probability = Series(401, i => (i - 200) * 0.05)
            .Sum(least => 0.05 * k * Oracles.Density(least) * Math.Pow(Oracles.Mass(least, least + q), k - 1));
        return KnownProblem.Polyhedron(rows, Repeat(rows.Length, -q), Repeat(rows.Length, q), Math.Log(probability));
    }

    public static KnownProblem RareFactor(Random random)
    {
        var n = Dimension(random, 3, 40);
        var lower = Series(n, _ => random.Between(2, 4));
        var upper = Series(n, i => random.Next(3) == 0 ? lower[i] + random.Between(0.1, 2) : Infinity);
        return OneFactor(Series(n, _ => random.Between(0.3, 0.9)), lower, upper);
    }

    /// <summary>Many of these underflow.</summary>
    public static KnownProblem RareChain(Random random)
    {
        var n = Dimension(random, 3, 40);
        var level = Math.Exp(random.Between(0.5, 4));
        var lower = Series(n, _ => level + random.Between(-1, 1));
        var upper = Series(n, i => random.Next(3) == 0 ? lower[i] + Math.Exp(random.Between(-15, 1)) : Infinity);
        return ByRecursion(Series(n - 1, _ => random.Between(-0.5, 0.95)), lower, upper);
    }

    public static KnownProblem Student(Random random)
    {
        var n = Dimension(random, 2, 10);
        var (lower, upper) = Limits(random, n);
        return Student(Math.Exp(random.Between(0, 4)), Series(n, _ => random.Between(-0.8, 0.8)), lower, upper);
    }

    /// <summary>The trapezoid rule over the factor and over s = log √(χ²/ν).</summary>
    public static KnownProblem Student(double freedom, double[] loadings, double[] lower, double[] upper)
    {
        var step = Math.Min(0.15, 0.4 / Math.Sqrt(freedom));
        var probability = Series(180, i => Math.Exp((25 - i) * step)).Sum(r =>
        {
            var weight = step * 2 * freedom * r * r * Math.Exp(ChiSquared.PDFLn(freedom, freedom * r * r));
            return weight * Series(41, i => (i - 20) * 0.35).Sum(z => 0.35 * Oracles.Density(z) * Given(r, z));
        });
        var matrix = Oracles.OneFactorMatrix(loadings);
        return new(matrix, lower, upper, Math.Log(probability)) { DegreesOfFreedom = freedom };

        double Given(double r, double factor)
        {
            var product = 1.0;
            for (var i = 0; i < loadings.Length; i++)
            {
                var (mean, noise) = (loadings[i] * factor, Math.Sqrt(1 - (loadings[i] * loadings[i])));
                product *= Oracles.Mass(((r * lower[i]) - mean) / noise, ((r * upper[i]) - mean) / noise);
            }

            return product;
        }
    }

    public static KnownProblem OneFactor(double[] loadings, double[] lower, double[] upper) =>
        new(Oracles.OneFactorMatrix(loadings), lower, upper, Math.Log(Oracles.OneFactor(loadings, lower, upper)));

    public static KnownProblem ByRecursion(double[] neighbours, double[] lower, double[] upper)
    {
        var n = lower.Length;
        var matrix = Series(n * n, k => neighbours[Math.Min(k / n, k % n)..Math.Max(k / n, k % n)]
            .Aggregate(1.0, (product, next) => product * next));
        var exact = Gaussian.Markov(new double[n], Repeat(n, 1), neighbours)
            .Probability(lower, upper, new() { Method = ProbabilityMethod.Markov }, Token);
        return new(matrix, lower, upper, exact.LogValue);
    }

    private static int Dimension(Random random, int least, int most) =>
        (int)Math.Exp(random.Between(Math.Log(least), Math.Log(most + 1)));

    /// <summary>One-sided and two-sided limits, which give anything from a small chance to nearly 1.</summary>
    private static (double[] Lower, double[] Upper) Limits(Random random, int n)
    {
        var level = random.Between(0.5, 3);
        return (
            Series(n, _ => random.Next(2) == 0 ? -Infinity : -level - random.NextDouble()),
            Series(n, _ => level + random.NextDouble()));
    }

    private static double[][] Differences(int k) =>
    [
        .. from i in Enumerable.Range(0, k)
           from j in Enumerable.Range(0, i)
           select Series(k, column => column == i ? 1 : column == j ? -1 : 0),
    ];
}
