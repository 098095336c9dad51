namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>
/// A Gauss-Lobatto rule on [0, 1] whose nodes are spread almost evenly by the arcsine map of Kosloff and Tal-Ezer.
/// The plain rule crowds the ends, and so needs up to π/2 times the nodes for the middle. Both ends are nodes,
/// which is where the gradient needs the density.
/// </summary>
internal sealed class QuadratureRule
{
    /// <summary>Sizes are multiples of this, so that they fill vectors of any width.</summary>
    public const int SizeStep = 8;

    public const int MaxSize = 256;

    /// <summary>The nodes that a rule needs beyond those of an even grid, for its two ends.</summary>
    public const int EndNodes = 12;

    /// <summary>The map is as strong as it can be while its own singularity costs only exp(-this).</summary>
    private const double MapAccuracy = 44;

    private const int NewtonSteps = 6;

    private static readonly QuadratureRule?[] Cache = new QuadratureRule[(MaxSize / SizeStep) + 1];

    private QuadratureRule(int size)
    {
        Nodes = new double[size];
        Weights = new double[size];
        var degree = size - 1;
        var strength = 1 / Math.Cosh(MapAccuracy / (2 * degree));
        var range = 2 * Math.Asin(strength);
        for (var i = 0; i < size; i++)
        {
            var (node, weight) = Lobatto(degree, i);
            var sine = strength * node;
            Nodes[i] = 0.5 + (Math.Asin(sine) / range);
            Weights[i] = weight * strength / (range * Math.Sqrt(1 - (sine * sine)));
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <remarks>Threads that race here build equal rules, so no lock is needed.</remarks>
    public static QuadratureRule OfSize(int size) => Cache[size / SizeStep] ??= new QuadratureRule(size);

    /// <summary>A root of (1 - x²) P'ₙ(x) by Newton's method from a Chebyshev point, and its weight.</summary>
    private static (double Node, double Weight) Lobatto(int n, int index)
    {
        var x = -Math.Cos(Math.PI * index / n);
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (current, previous) = Legendre(n, x);
            x -= ((x * current) - previous) / ((n + 1) * current);
        }

        var value = Legendre(n, x).Current;
        return (x, 2 / (n * (n + 1) * value * value));
    }

    /// <summary>Pₙ(x) and Pₙ₋₁(x), by Bonnet's recurrence.</summary>
    private static (double Current, double Previous) Legendre(int n, double x)
    {
        var (current, previous) = (x, 1.0);
        for (var k = 2; k <= n; k++)
        {
            (current, previous) = (((((2 * k) - 1) * x * current) - ((k - 1) * previous)) / k, current);
        }

        return (current, previous);
    }
}
