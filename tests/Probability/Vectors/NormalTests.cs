using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Tests.Vectors;

public sealed class NormalTests
{
    private static readonly Dictionary<string, Functions> ByName = new()
    {
        ["128 double"] = Functions.Of<Lanes128<double>>(),
        ["256 double"] = Functions.Of<Lanes256<double>>(),
        ["512 double"] = Functions.Of<Lanes512<double>>(),
        ["128 float"] = Functions.Of<Lanes128<float>>(),
        ["256 float"] = Functions.Of<Lanes256<float>>(),
        ["512 float"] = Functions.Of<Lanes512<float>>(),
    };

    public static TheoryData<string> Lanes => [.. ByName.Keys];

    [Theory]
    [MemberData(nameof(Lanes))]
    public void Cdf_and_density_keep_their_relative_accuracy_far_into_the_tail(string lanes)
    {
        var normal = ByName[lanes];
        for (var x = normal.IsSingle ? -12.0 : -37.0; x < 9; x += 1.0 / 64)
        {
            // Rounding x² alone moves exp(-x²/2) by this much.
            var allowed = (normal.IsSingle ? 1e-7 : 1e-15) * (8 + (x * x));
            Assert.Equal(1, normal.Cdf(x) / Oracles.Cdf(x), allowed);
            Assert.Equal(1, normal.Density(x) / Oracles.Density(x), allowed);
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void Quantile_agrees_with_a_scalar_library_on_both_sides(string lanes)
    {
        var normal = ByName[lanes];
        var tail = Series(normal.IsSingle ? 110 : 990, exponent => Math.ScaleB(0.625, -exponent));
        foreach (var p in Series(1023, i => (i + 1) / 1024.0).Concat(tail))
        {
            var expected = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p);
            Assert.Equal(expected, normal.Quantile(p), (normal.IsSingle ? 4e-7 : 1e-13) * (1 + Math.Abs(expected)));
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void Special_values_give_exact_or_finite_answers(string lanes)
    {
        var normal = ByName[lanes];

        Assert.Equal(0.5, normal.Cdf(0));
        Assert.Equal(0.5, normal.Cdf(-0.0));
        Assert.Equal(1, normal.Cdf(Infinity));
        Assert.InRange(normal.Cdf(-Infinity), 0, normal.LeastProbability);
        Assert.InRange(normal.Density(Infinity), 0, normal.LeastProbability);
        Assert.Equal(0, normal.Quantile(0.5));
        Assert.InRange(normal.Quantile(0), -38, -12);
        Assert.InRange(normal.Quantile(double.Epsilon), -38, -12);
        Assert.InRange(normal.Quantile(1), 12, 38);
    }

    private sealed record Functions(
        bool IsSingle,
        double LeastProbability,
        Func<double, double> Cdf,
        Func<double, double> Quantile,
        Func<double, double> Density)
    {
        public static Functions Of<T>()
            where T : unmanaged, ILanes<T> => new(
            T.IsSingle,
            Normal<T>.LeastProbability,
            x => Apply<T>(Normal<T>.Cdf, x),
            p => Apply<T>(Normal<T>.Quantile, p),
            x => T.Lane(Normal<T>.Density(x), 0));

        private static double Apply<T>(Action<Span<T>> function, double argument)
            where T : unmanaged, ILanes<T>
        {
            T[] vectors = [0.25, argument];
            function(vectors);
            return T.Lane(vectors[1], T.Count - 1);
        }
    }
}
