using EnergyMesh.Probability.Engine;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Probability.Tests.Bands;

public sealed class BandTests
{
    [Theory]
    [InlineData(1, 0.95, BandSides.Both)]
    [InlineData(24, 0.001, BandSides.Both)]
    [InlineData(24, 0.999999, BandSides.Both)]
    [InlineData(3, 0.01, BandSides.Upper)]
    [InlineData(3000, 0.9, BandSides.Lower)]
    public void Independent_components_have_Sidaks_quantile(int n, double level, BandSides sides)
    {
        var band = Gaussian.Autoregressive(Repeat(n, 10), 2, 0).Band(level, sides, null, Token);

        Assert.True(band.Converged);
        Assert.Equal(Quantile(Math.Pow(level, 1.0 / n)), band.Multiplier, 1e-6);
        Assert.Equal(Quantile(level), band.PointwiseMultiplier, 1e-6);
        Assert.Equal(Math.Pow(level, n), band.PointwiseCoverage, 1e-3);
        Assert.Equal(Repeat(sides == BandSides.Upper ? 0 : n, 10 - (2 * band.Multiplier)), band.Lower);
        Assert.Equal(Repeat(sides == BandSides.Lower ? 0 : n, 10 + (2 * band.Multiplier)), band.Upper);

        double Quantile(double p) => Normal.InvCDF(0, 1, sides == BandSides.Both ? (1 + p) / 2 : p);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void A_sampled_band_has_its_level_by_the_integral_over_the_factor(double level)
    {
        var loadings = Series(12, i => 0.9 - (0.1 * i));

        var band = Gaussian.Dense(new double[12], Oracles.OneFactorMatrix(loadings)).Band(level, default, null, Token);

        Assert.True(band is { Converged: true, MultiplierErrorBound: < 0.01 });
        Assert.Equal(level, Coverage(band.Multiplier), 2e-4);
        var (least, most) = (band.Multiplier - band.MultiplierErrorBound, band.Multiplier + band.MultiplierErrorBound);
        Assert.InRange(level, Coverage(least), Coverage(most));

        double Coverage(double c) => Oracles.OneFactor(loadings, Repeat(12, -c), Repeat(12, c));
    }

    /// <summary>Dunnett's tables, at 95% and 10 degrees of freedom.</summary>
    [Theory]
    [InlineData(2, BandSides.Both, 2.57)]
    [InlineData(2, BandSides.Upper, 2.15)]
    [InlineData(5, BandSides.Both, 2.99)]
    public void A_t_band_has_Dunnetts_critical_value(int n, BandSides sides, double expected)
    {
        var t = Gaussian.Dense(new double[n], Oracles.OneFactorMatrix(Repeat(n, Math.Sqrt(0.5)))).ToStudentT(10);

        Assert.Equal(expected, t.Band(0.95, sides, null, Token).Multiplier, 0.007);
    }

    [Fact]
    public void A_Cauchy_band_is_found_far_out() => Assert.Equal(
        Math.Tan(0.9999 * Math.PI / 2),
        Gaussian.Dense([0, 3], [1, 0, 0, 0]).ToStudentT(1).Band(0.9999, default, null, Token).Multiplier,
        1e-3);

    [Fact]
    public void A_sample_limit_that_comes_first_is_reported()
    {
        var gaussian = Gaussian.Dense(new double[12], Oracles.OneFactorMatrix(Repeat(12, 0.7)));

        var band = gaussian.Band(0.9, default, new() { AbsoluteTolerance = 1e-9, MaxSampleCount = 2048 }, Token);

        Assert.False(band.Converged);
        Assert.Equal(0.9, band.Coverage.Value, band.Coverage.ErrorBound);
    }
}
