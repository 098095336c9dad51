using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.LinearAlgebra;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

/// <summary>Awkward histories with any mix of options are refused by name, or give what a planner can use.</summary>
public class PropertyTests
{
    private const int Trials = 80;

    [Fact]
    public void A_seasonal_fit_is_stable_with_a_definite_annual_covariance() => Assert.InRange(
        ShareFitted(random =>
        {
            var (hours, length) = (random.Pick(0.25, 1, 5, 12, 24, 24, 168, 730.5), random.Pick(25, 90, 400, 1200));
            var series = Enumerable.Range(0, random.Pick(1, 2, 5))
                .Select(_ => Awkward(random, length, random.Pick(1e-6, 1, 1e9)));
            var study = Seasons.Study(hours, series);
            (study.VectorAutoregression, study.LinearDrift) = (random.Next(3) == 0, random.Next(3) == 0);
            (study.ConstantScale, study.ProfileTimeZone) = (random.Next(3) == 0, random.Pick("", "America/Santiago"));
            (study.WeeklyProfile, study.HorizonPeriodCount) = ((Inclusion)random.Pick(0, 0, 0, 1, 2), 9);

            if (study.Fit().Annual?.Distribution is { } annual)
            {
                var size = annual.Mean.Count;
                var covariance = Matrix<double>.Build.Dense(size, size, [.. annual.Dense.Values]);
                Assert.True(covariance.IsSymmetric() && double.IsFinite(covariance.Cholesky().DeterminantLn));
            }
        }),
        0.4,
        0.95);

    [Fact]
    public void A_wind_model_lies_within_the_planners_ranges() => Assert.InRange(
        ShareFitted(random =>
        {
            var (digits, length) = (random.Pick(0, 1, 1), random.Pick(60, 600));
            var speeds = Awkward(random, length, random.Pick(1, 3, 20))
                .Select(value => Math.Round(Math.Min(Math.Abs(value), 120), digits));
            var study = new WindSpeedFitStudy { PeriodHours = random.Pick(1 / 6.0, 1, 24), SpeedMPerS = { speeds } };
            study.SubsampleSpacingHours = random.Pick(1, 3, 20) * study.PeriodHours;

            var fit = WindSpeedFitter.Fit(study, Unwatched, Cancellation);

            Assert.InRange(fit.Speed.Exponent, 0.1, 3);
            Assert.InRange(fit.Speed.HourlyCorrelation, 0, 0.998);
            Assert.InRange(fit.KolmogorovDistance, 0, 0.5);
            Assert.DoesNotContain("NaN", $"{fit}");
        }),
        0.3,
        0.95);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e4)]
    public void Fits_do_not_depend_on_the_unit_of_their_series(double unit)
    {
        var chain = Chain(1, 600, 0.7);
        var expected = Seasonal(1);
        var seasonal = Seasonal(unit);

        Assert.Equal(expected.SpectralRadius, seasonal.SpectralRadius, 1e-9);
        Assert.Equal(expected.Series[0].Mean[0], seasonal.Series[0].Mean[0] / unit, 1e-9);
        Assert.Equal(expected.Report.Warnings, seasonal.Report.Warnings);
        Assert.Equal(Curve(1).RatedSpeedMPerS, Curve(unit).RatedSpeedMPerS, 1e-9);

        SeasonalFitResult Seasonal(double factor) => Seasons.Study(24, chain.Select(x => factor * (5 + x))).Fit();

        PowerCurveFitResult Curve(double factor)
        {
            double[] speeds = [.. chain.Select(x => Math.Abs(8 + (3 * x)))];
            var powers = speeds.Zip(Noise(2, 600), (v, e) => factor * (Math.Min(0.01 * v * v * v, 12) + (0.1 * e)));
            return PowerCurveFitter.Fit(new() { SpeedMPerS = { speeds }, PowerMw = { powers } }, Cancellation);
        }
    }

    private static double ShareFitted(Action<Random> fit) => Enumerable.Range(0, Trials).Average(seed =>
    {
        try
        {
            fit(new Random(seed));
            return 1.0;
        }
        catch (InvalidInputException refusal)
        {
            Assert.All(refusal.Violations, violation => Assert.NotEmpty(violation.Field));
            return 0;
        }
    });

    // The few seeds make some series repeat others.
    private static double[] Awkward(Random random, int length, double unit)
    {
        var (shape, gaps) = (random.Next(7), random.Pick(0, 0, 0.05, 0.4));
        var hole = random.Pick(0, 0, length / 3);
        return
        [
            .. Chain(random.Next(3), length, random.Pick(-0.9, 0, 0.9, 0.9999))
                .Select((z, t) => unit * shape switch
                {
                    0 => Math.Exp(2 * z),
                    1 => Math.Max(0, z - 0.5),
                    2 => Math.Sin(t),
                    3 => t == length / 2 ? 1 : 0,
                    4 => (t * 0.01) + (1e-4 * z),
                    _ => 3 + z,
                })
                .Select((value, t) => random.NextDouble() < gaps || t >= length - hole ? double.NaN : value),
        ];
    }
}

internal static class Choices
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
