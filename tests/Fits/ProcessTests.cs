using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

public class ProcessTests
{
    [Fact]
    public void An_AR1_process_has_the_moments_of_its_closed_form()
    {
        var series = new ProcessSeries { Trend = { 1, 2, 3, 4 }, Scale = { 1, 2, 0, 3 }, LastResiduals = { 5 } };
        var process = new Autoregression(
            new() { Series = { series }, Coefficients = { 0.8 }, InnovationCovariance = { 0.36 } });

        var (mean, covariance) = (process.Mean()[0], process.Covariance(Cancellation));

        for (var t = 0; t < 4; t++)
        {
            Assert.Equal(series.Trend[t] + (series.Scale[t] * 5 * Math.Pow(0.8, t + 1)), mean[t], 1e-12);
            for (var u = 0; u < 4; u++)
            {
                var unscaled = Math.Pow(0.8, Math.Abs(t - u)) - Math.Pow(0.8, t + u + 2);
                Assert.Equal(series.Scale[t] * series.Scale[u] * unscaled, covariance[(t * 4) + u], 1e-12);
            }
        }
    }

    [Fact]
    public void The_moments_and_the_paths_of_a_VAR2_process_are_those_of_its_equations()
    {
        const int Count = 40_000;
        var process = new Autoregression(Coupled());
        var noise = new Queue<double>(Noise(1, Count * 6));
        var byEquations = Enumerable.Range(0, Count).Select(_ => Draw()).ToList();
        var sampled = Enumerable.Range(0, Count).Select(i => Flat(process.Sample(seed: 1, i))).ToList();

        var (mean, covariance) = (Flat(process.Mean()), process.Covariance(Cancellation));
        var spread = Flat(process.StandardDeviations(Cancellation));
        var cases = from paths in new[] { byEquations, sampled } from i in Enumerable.Range(0, 6) select (paths, i);
        foreach (var (paths, i) in cases)
        {
            Assert.Equal(covariance[i * 7], spread[i] * spread[i], 1e-9);
            Assert.Equal(mean[i], paths.Average(path => path[i]), 0.025 * spread[i]);
            for (var j = 0; j <= i; j++)
            {
                var measured = paths.Average(path => (path[i] - mean[i]) * (path[j] - mean[j]));
                Assert.Equal(covariance[(i * 6) + j], measured, 0.03 * spread[i] * spread[j]);
                Assert.Equal(covariance[(i * 6) + j], covariance[(j * 6) + i]);
            }
        }

        double[] Draw()
        {
            List<double> x = [1, 2], y = [-1, 0.5];
            for (var t = 0; t < 3; t++)
            {
                var (shared, own) = (noise.Dequeue(), noise.Dequeue());
                var nextX = (0.5 * x[^1]) + (0.4 * y[^1]) + (0.2 * x[^2]) + shared;
                y.Add((-0.1 * x[^1]) + (0.7 * y[^1]) + (0.3 * x[^2]) - (0.2 * y[^2]) + (1.2 * shared) + (1.6 * own));
                x.Add(nextX);
            }

            return [10 + x[2], 20 + (2 * x[3]), 30 + (3 * x[4]), .. y[2..]];
        }

        static double[] Flat(double[][] table) => [.. table.SelectMany(row => row)];
    }

    [Fact]
    public void A_path_depends_on_its_seed_and_its_index_alone()
    {
        var process = new Autoregression(Coupled());
        var path = process.Sample(7, 3);

        Assert.NotEqual(path, process.Sample(7, 4));
        Assert.NotEqual(path, process.Sample(8, 3));
        Assert.Equal(path, process.Sample(7, 3));
    }

    [Fact]
    public void Series_of_very_different_sizes_may_share_all_their_noise()
    {
        ProcessSeries[] series = [new() { Trend = { 0 } }, new() { Trend = { 0 } }];
        var message = new AutoregressiveProcess { Series = { series }, InnovationCovariance = { 1e12, 1, 1, 1e-12 } };

        var path = new Autoregression(message).Sample(1, 0);

        Assert.True(new Violations().Process("process", message));
        Assert.Equal(path[0][0] / 1e6, path[1][0] * 1e6, 1e-6);
    }

    [Theory]
    [InlineData("process.series has 0 series")]
    [InlineData("process.coefficients has 9 values")]
    [InlineData("process.series[1].trend has length 4")]
    [InlineData("process.series[0].scale[1] is -1")]
    [InlineData("process.series[1].lastResiduals has 3 values")]
    [InlineData("process.innovationCovariance[2] is 1.2, but its mirror image is 1.")]
    [InlineData("process.innovationCovariance is not positive semidefinite")]
    [InlineData("process.coefficients make the process explode")]
    public void A_process_without_meaning_is_refused_by_its_field(string expected)
    {
        var (process, violations) = (Coupled(), new Violations());
        Action spoil = expected.Split(' ') switch
        {
            ["process.series", ..] => process.Series.Clear,
            [_, "has", "9", ..] => () => process.Coefficients.Add(0),
            [_, "has", "length", ..] => () => process.Series[1].Trend.Add(0),
            [_, "is", "-1"] => () => process.Series[0].Scale[1] = -1,
            [_, "has", ..] => () => process.Series[1].LastResiduals.Add(0),
            [_, "is", "not", ..] => () => process.InnovationCovariance[3] = 1.4,
            [_, "is", ..] => () => process.InnovationCovariance[1] = 1,
            _ => () => (process.Coefficients[0], process.Series[0].LastResiduals[1]) = (1e9, 1e9),
        };

        spoil();

        Assert.False(violations.Process("process", process));
        Assert.StartsWith(expected, Refusal(violations.ThrowIfAny));
    }

    private static AutoregressiveProcess Coupled() => new()
    {
        Series =
        {
            new ProcessSeries { Trend = { 10, 20, 30 }, Scale = { 1, 2, 3 }, LastResiduals = { 1, 2 } },
            new ProcessSeries { Trend = { 0, 0, 0 }, LastResiduals = { -1, 0.5 } },
        },
        Coefficients = { 0.5, 0.4, -0.1, 0.7, 0.2, 0, 0.3, -0.2 },
        InnovationCovariance = { 1, 1.2, 1.2, 4 },
    };
}
