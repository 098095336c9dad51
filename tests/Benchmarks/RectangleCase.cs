using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Gaussian = EnergyMesh.Probability.Engine.Gaussian;
using Interval = EnergyMesh.Probability.Engine.Interval;

namespace EnergyMesh.Benchmarks;

/// <summary>P(X ≤ upper) for a dense correlation matrix of one of three families.</summary>
/// <param name="Family">Its name in the tables.</param>
/// <param name="Matrix">Row after row.</param>
/// <param name="Upper">Up to 1/2 above the level that one component in n exceeds. P is then 0.5 to 0.85.</param>
internal sealed record RectangleCase(string Family, double[] Matrix, double[] Upper)
{
    public int Dimension => Upper.Length;

    /// <summary>One rule for all programs. It loosens as a point gets dearer, so that the peers finish.</summary>
    public double Tolerance { get; init; } = 3e-6 * Upper.Length;

    public RectangleOptions Options => new() { Method = ProbabilityMethod.Genz, AbsoluteTolerance = Tolerance };

    /// <summary>A far more accurate answer.</summary>
    public required Func<RectangleCase, double> Reference { get; init; }

    public static RectangleCase[] Families(int n) => [Autoregressive(n), Factor(n), RandomDense(n)];

    /// <summary>Neighbours have the correlation 0.9. The reference is the recursion.</summary>
    public static RectangleCase Autoregressive(int n) =>
        new("autoregressive", Square(n, (i, j) => Math.Pow(0.9, Math.Abs(i - j))), Limits(n))
        {
            Reference = self => self.Solve(new() { Method = ProbabilityMethod.Markov }).Value,
        };

    /// <summary>One factor, with loadings from 0.3 to 0.9. The reference is a quadrature over the factor.</summary>
    public static RectangleCase Factor(int n)
    {
        var loadings = Uniforms(new Random(n), n, 0.3, 0.9);
        return new("factor", Square(n, (i, j) => loadings[i] * loadings[j]), Limits(n))
        {
            Reference = self => Enumerable.Range(-450, 901).Select(step => 0.02 * step).Sum(factor =>
            {
                var given = loadings.Zip(self.Upper, (a, b) => Cdf((b - (a * factor)) / Math.Sqrt(1 - (a * a))));
                return 0.02 * Math.Exp(given.Sum(Math.Log) - (factor * factor / 2)) / Math.Sqrt(Math.Tau);
            }),
        };
    }

    /// <summary>The cosines of n random vectors in 2n dimensions. The reference is a tenth of the tolerance.</summary>
    public static RectangleCase RandomDense(int n)
    {
        var random = new Random(n);
        double[][] vectors = [.. Enumerable.Range(0, n).Select(_ => Uniforms(random, 2 * n, -1, 1))];
        var cosines = Square(n, (i, j) => TensorPrimitives.CosineSimilarity<double>(vectors[i], vectors[j]));
        return new("random dense", cosines, Limits(n))
        {
            Reference = self =>
                self.Solve(self.Options with { AbsoluteTolerance = self.Tolerance / 10, Seed = 99 }).Value,
        };
    }

    public static double[] Square(int n, Func<int, int, double> below)
    {
        var matrix = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[(i * n) + j] = matrix[(j * n) + i] = i == j ? 1 : below(i, j);
            }
        }

        return matrix;
    }

    /// <summary>All that a peer's time covers: the checks, the factorisation and the integration.</summary>
    public RectangleProbability Solve(RectangleOptions options) =>
        Gaussian.Dense(new double[Dimension], Matrix).Probability([], Upper, options);

    public Study ToStudy() => new()
    {
        RectangleProbability = new RectangleProbabilityStudy
        {
            Distribution = new() { Mean = { new double[Dimension] }, Dense = new() { Values = { Matrix } } },
            Upper = { Upper },
            Method = Method.Genz,
            AbsoluteTolerance = Tolerance,
            Seed = 1,
        },
    };

    private static double[] Limits(int n)
    {
        var level = Enumerable.Range(0, 500).Select(step => 0.01 * step).First(x => Cdf(-x) <= 1.0 / n);
        return Uniforms(new Random(1), n, level, level + 0.5);
    }

    private static double Cdf(double x) =>
        ScalarNormal.Mass(new Interval(double.NegativeInfinity, x, double.PositiveInfinity));

    private static double[] Uniforms(Random random, int count, double from, double to) =>
        [.. Enumerable.Range(0, count).Select(_ => from + ((to - from) * random.NextDouble()))];
}
