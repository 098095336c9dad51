using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

public class PowerCurveTests
{
    [Fact]
    public void No_curve_on_a_fine_grid_has_a_smaller_error()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            double[] speeds = [.. Enumerable.Range(0, 30).Select(_ => (double)random.Next(0, 9 + (seed % 12)))];
            double[] powers = [.. speeds.Select(speed => Curve(speed) + (seed % 5 * 8 * (random.NextDouble() - 0.4)))];
            var study = new PowerCurveFitStudy { SpeedMPerS = { speeds }, PowerMw = { powers }, KeepAllPairs = true };
            if (seed % 3 == 0)
            {
                study.RatedPowerMw = 35;
            }

            var fit = PowerCurveFitter.Fit(study, Cancellation);

            var least = Enumerable.Range(100, 3000).Min(step => BestWithKneeAt(step / 100.0));
            Assert.Equal(Error(fit.CubicCoefficient, fit.RatedPowerMw), fit.RootMeanSquareErrorMw, 1e-9);
            Assert.InRange(fit.RootMeanSquareErrorMw, least - 0.03, least + 1e-6);

            double BestWithKneeAt(double knee)
            {
                var cubes = speeds.Select(speed => Math.Pow(Math.Min(speed, knee), 3)).ToList();
                var slope = cubes.Zip(powers, (cube, power) => cube * power).Sum() / cubes.Sum(cube => cube * cube);
                var rated = study.HasRatedPowerMw ? 35 : slope * knee * knee * knee;
                return Error(rated / knee / knee / knee, rated);
            }

            double Error(double c, double a) =>
                Math.Sqrt(speeds.Zip(powers, (v, power) => Math.Pow(power - Math.Min(c * v * v * v, a), 2)).Average());
        }
    }

    [Fact]
    public void The_curve_is_recovered_through_outages_curtailment_storms_and_gaps()
    {
        var study = Farm(mostSpeed: 28);
        var lost = 0.0;
        foreach (var (i, speed) in study.SpeedMPerS.Index())
        {
            var running = study.PowerMw[i];
            study.PowerMw[i] = (i % 20) switch
            {
                0 => double.NaN,
                _ when speed >= 25 => 0,
                1 or 2 => -0.1,
                3 or 4 => Math.Min(running, 15),
                _ => running,
            };
            lost += i % 20 == 0 ? 0 : (running - study.PowerMw[i]) * study.PeriodHours;
        }

        var fit = PowerCurveFitter.Fit(study, Cancellation);
        study.KeepAllPairs = true;
        var naive = PowerCurveFitter.Fit(study, Cancellation);

        Assert.Equal(0.032, fit.CubicCoefficient, 0.0003);
        Assert.Equal(40, fit.RatedPowerMw, 0.2);
        Assert.Equal(25, fit.CutOutSpeedMPerS, 0.1);
        Assert.Equal(lost, fit.LostEnergyMwh, 0.02 * lost);
        Assert.True(fit.ReachedRatedPower);
        Assert.Equal(4750, fit.PairCount + fit.LeftOutPairs.Count);
        Assert.InRange(naive.RatedPowerMw, 20, 32);
    }

    [Fact]
    public void A_healthy_farm_with_a_curve_of_another_shape_keeps_its_pairs()
    {
        var study = Farm(mostSpeed: 20, speed => speed < 3 ? 0 : 40 / (1 + Math.Exp(9 - speed)));

        var fit = PowerCurveFitter.Fit(study, Cancellation);

        Assert.InRange(fit.LeftOutPairs.Count, 0, 10);
        Assert.False(fit.HasCutOutSpeedMPerS);
        Assert.Empty(fit.Report.Warnings);
    }

    [Fact]
    public void A_rated_power_that_was_never_reached_is_called_a_lower_limit_unless_it_is_given()
    {
        var study = Farm(mostSpeed: 9);

        var open = PowerCurveFitter.Fit(study, Cancellation);
        study.RatedPowerMw = 40;
        var given = PowerCurveFitter.Fit(study, Cancellation);

        Assert.False(open.ReachedRatedPower);
        Assert.Equal(Curve(9), open.RatedPowerMw, 1.5);
        Assert.Contains("only a lower limit", Assert.Single(open.Report.Warnings));
        Assert.Equal(40, given.RatedPowerMw);
        Assert.Equal(0.032, given.CubicCoefficient, 0.0003);
        Assert.Empty(given.Report.Warnings);
    }

    [Fact]
    public void Pairs_that_cannot_be_fitted_are_refused_with_the_cause()
    {
        Assert.StartsWith("powerMw has length 5001, but", Refused(study => study.PowerMw.Add(1)));
        Assert.StartsWith("speedMPerS[2] is Infinity", Refused(study => study.SpeedMPerS[2] = double.PositiveInfinity));
        Assert.StartsWith("ratedPowerMw is 0", Refused(study => study.RatedPowerMw = 0));
        Assert.StartsWith("powerMw is above 0 at a speed above 0 in 0", Refusal(() => Fit(Farm(20, v => -Curve(v)))));
        Assert.StartsWith("powerMw does not rise", Refusal(() => Fit(Farm(20, v => 1e-12 * Curve(v)))));

        static string Refused(Action<PowerCurveFitStudy> spoil)
        {
            var study = Farm(20);
            spoil(study);
            return Refusal(() => Fit(study));
        }

        static void Fit(PowerCurveFitStudy study) => PowerCurveFitter.Fit(study, Cancellation);
    }

    private static double Curve(double speed) => Math.Min(0.032 * speed * speed * speed, 40);

    private static PowerCurveFitStudy Farm(double mostSpeed, Func<double, double>? curve = null)
    {
        var random = new Random(1);
        var speeds = Enumerable.Range(0, 5000).Select(_ => Math.Round(mostSpeed * random.NextDouble(), 1)).ToList();
        var powers = speeds.Zip(Noise(1, 5000), (speed, noise) => (curve ?? Curve)(speed) * (1 + (0.04 * noise)));
        return new PowerCurveFitStudy { PeriodHours = 0.5, SpeedMPerS = { speeds }, PowerMw = { powers } };
    }
}
