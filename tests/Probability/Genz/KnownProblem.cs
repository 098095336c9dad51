using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Tests.Genz;

/// <summary>A rectangle in standard units, with the logarithm of its probability from another method.</summary>
internal sealed record KnownProblem(double[] Matrix, double[] Lower, double[] Upper, double LogProbability)
{
    public double DegreesOfFreedom { get; init; } = Infinity;

    public Correlation Correlation => Correlation.OfMatrix(Matrix, Lower.Length);

    public Interval[] Rectangle => [.. Lower.Zip(Upper, (from, to) => new Interval(from, to, to - from))];

    /// <summary>lower ≤ rows × Z ≤ upper, for independent standard normals Z.</summary>
    public static KnownProblem Polyhedron(double[][] rows, double[] lower, double[] upper, double logProbability)
    {
        var n = rows.Length;
        var lengths = Series(n, i => Math.Sqrt(Dot(rows[i], rows[i])));
        return new KnownProblem(
            Series(n * n, k => k / n == k % n ? 1 : Dot(rows[k / n], rows[k % n]) / lengths[k / n] / lengths[k % n]),
            Series(n, i => lower[i] / lengths[i]),
            Series(n, i => upper[i] / lengths[i]),
            logProbability);

        static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
    }

    public Estimate Solve(RectangleOptions options) =>
        GenzMethod.Integrate(Correlation, Rectangle, options, Token, DegreesOfFreedom);

    /// <summary>The error of an estimate, in units of its own bound.</summary>
    public double ErrorInBounds(Estimate estimate) =>
        Math.Abs(Math.Exp(LogProbability - estimate.LogProbability) - 1) / estimate.RelativeError;
}
