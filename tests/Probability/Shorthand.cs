using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Tests;

internal static class Shorthand
{
    public const double Infinity = double.PositiveInfinity;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static RectangleOptions ByGenz { get; } = new() { Method = ProbabilityMethod.Genz };

    public static RectangleOptions WithGradient { get; } = new() { Gradient = true };

    public static double[] Series(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Repeat(int count, double value) => Series(count, _ => value);

    public static Gaussian StandardChain(int count, double correlation) =>
        Gaussian.Autoregressive(new double[count], 1, correlation);

    public static RectangleOptions AtWidth(this RectangleOptions options, int bits) =>
        options with { Width = Enum.Parse<VectorWidth>($"Bits{bits}") };

    public static double Between(this Random random, double from, double to) =>
        from + ((to - from) * random.NextDouble());
}
