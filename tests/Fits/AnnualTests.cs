using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static EnergyMesh.Fits.Tests.Seasons;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

public class AnnualTests
{
    [Fact]
    public void The_yearly_sum_is_the_sum_of_the_covariances_of_a_process_that_has_forgotten_its_start()
    {
        const int Year = 60;
        const int Length = 5 * Year;
        double[][] scales = [[.. Noise(1, Year).Select(Math.Exp)], [.. Noise(2, Year).Select(z => Math.Exp(9 + z))]];
        var process = new AutoregressiveProcess
        {
            Series =
            {
                scales.Select(year =>
                    new ProcessSeries { Trend = { new double[Length] }, Scale = { new double[Length - Year], year } }),
            },
            Coefficients = { 0.5, 0.3, -0.1, 0.7, 0.2, 0, 0.1, -0.2 },
            InnovationCovariance = { 1, 1.2, 1.2, 4 },
        };
        var all = Matrix<double>.Build.Dense(
            2 * Length, 2 * Length, new Autoregression(process).Covariance(Cancellation));

        var sum = YearlySum.Covariance(process, scales, Cancellation);

        Assert.All(sum.EnumerateIndexed(), entry => Assert.Equal(
            1,
            all.SubMatrix(entry.Item1 * Length, Length, entry.Item2 * Length, Length).RowSums().Sum()
                / (Year * Year * entry.Item3),
            1e-8));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Thirty_series_of_few_years_give_a_definite_covariance_near_the_truth(int years)
    {
        var days = (int)(365.25 * years);
        var shared = Chain(100, days, 0.6);
        var series = Enumerable.Range(0, 30).Select(i =>
            Chain(i, days, 0.6).Select((own, t) => 50 + (10 * Wave(t + i)) + (0.6 * shared[t]) + (0.8 * own)));

        var annual = Study(24, series).Fit().Annual;

        // The mean of n values of a unit AR(1) process has the variance (1 + ρ) / (1 - ρ) / n.
        var truth = Matrix<double>.Build.Dense(30, 30, (i, j) => (i == j ? 1 : 0.36) * 4 / 365);
        var covariance = Matrix<double>.Build.Dense(30, 30, [.. annual.Distribution.Dense.Values]);
        Assert.Equal(years, annual.YearCount);
        Assert.InRange(annual.Shrinkage, years == 1 ? 1 : 0.9, 1);
        Assert.True(covariance.IsSymmetric());
        Assert.InRange(covariance.Evd().D.Diagonal().Minimum(), 0.2 * 0.64 * 4 / 365, 1);
        Assert.InRange((covariance - truth).FrobeniusNorm() / truth.FrobeniusNorm(), 0, 0.35);
        Assert.All(annual.Distribution.Mean, mean => Assert.Equal(50, mean, 0.4));
    }

    [Fact]
    public void Many_years_show_the_wet_and_dry_ones_that_the_autoregression_cannot()
    {
        var (days, wetness) = ((Start.AddYears(80) - Start).Days, Noise(2, 80));
        var values = Chain(1, days, 0.5)
            .Select((z, t) => 20 + (9 * Wave(t)) + (3 * z) + wetness[Start.AddDays(t).Year - Start.Year])
            .ToArray();
        var means = values.Index().GroupBy(day => Start.AddDays(day.Index).Year, day => day.Item)
            .Select(Enumerable.Average).ToList();

        var annual = Study(24, values).Fit().Annual;

        Assert.Equal(80, annual.YearCount);
        Assert.InRange(annual.Shrinkage, 0, 0.03);
        Assert.Equal(means.Average(), annual.Distribution.Mean[0], 0.02);
        Assert.Equal(1, annual.Distribution.Dense.Values[0] / means.Variance(), 0.03);
    }

    [Fact]
    public void A_year_with_a_long_gap_is_left_out_and_a_short_gap_in_the_wet_season_does_not_make_a_year_dry()
    {
        var values = Noise(1, 3652).Select((z, t) => t is (>= 40 and < 70) or (>= 800 and < 900)
            ? double.NaN
            : 1000 + (500 * Wave(t)) + z);

        var annual = Study(24, values).Fit().Annual;

        Assert.Equal(9, annual.YearCount);
        Assert.Equal(1, annual.Distribution.Dense.Values[0] * 365, 0.6);
    }
}
