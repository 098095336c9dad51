using EnergyMesh.Common.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>Studies small or regular enough for their optimum to be found another way.</summary>
public class ClosedFormTests(PlanningHost host)
{
    [Theory]
    [InlineData(0.5, 1, null)]
    [InlineData(0.9, 1, null)]
    [InlineData(0.999, 1, null)]
    [InlineData(0.9, 1, 5.0)]
    [InlineData(0.9, 0.25, 5.0)]
    [InlineData(0.6, 6, 0.0)]
    public async Task One_period_counts_on_the_quantile_of_wind(double promise, double hours, double? lastSpeed)
    {
        var study = Studies.Ample(promise, 50);
        (study.PeriodHours, study.DemandMw[0]) = (hours, 18);
        var wind = new Normal(4.23, 1.54);
        if (lastSpeed is { } speed)
        {
            study.Wind.Speed.LastSpeedMPerS = speed;
            var memory = Math.Pow(0.96, hours);
            var mean = 4.23 + (memory * (Math.Pow(speed, 0.73) - 4.23));
            wind = new Normal(mean, 1.54 * Math.Sqrt(1 - (memory * memory)));
        }

        var result = await host.PlanAsync(study);

        var quantile = wind.InverseCumulativeDistribution(1 - (promise * (1 - wind.CumulativeDistribution(0))));
        var support = 18 - (0.032 * Math.Pow(quantile, 3 / 0.73));
        Assert.Equal(support, result.SupportMw[0], 1e-4);
        Assert.Equal(50 * hours * (20 - support), result.Profit, 0.01);
    }

    [Fact]
    public async Task No_plan_counts_on_more_than_the_rated_power()
    {
        var study = Studies.Ample(0.1, 50);
        study.Wind.RatedPowerMw = 3.3;

        var result = await host.PlanAsync(study);

        var wind = new Normal(4.23, 1.54);
        var reachesRated = 1 - wind.CumulativeDistribution(Math.Pow(3.3 / 0.032, 0.73 / 3));
        Assert.Equal(6.7, result.SupportMw[0], 1e-6);
        Assert.Equal(reachesRated / (1 - wind.CumulativeDistribution(0)), result.Reliability, 1e-6);
    }

    [Theory]
    [InlineData(0.5, 40, 60)]
    [InlineData(0.8, 40, 60)]
    [InlineData(0.9, 70, 20)]
    public async Task Two_independent_periods_match_a_grid_search(double promise, double first, double second)
    {
        var study = Studies.Ample(promise, first, second);
        study.Wind.Speed.HourlyCorrelation = 0;

        var result = await host.PlanAsync(study);

        var wind = new Normal(4.23, 1.54);
        var best = Enumerable.Range(0, 20_001)
            .Select(step => Math.Pow(promise, step / 20_000.0))
            .Max(share => (first * Sale(share)) + (second * Sale(promise / share)));
        Assert.Equal(best, result.Profit, 0.01);

        double Sale(double share)
        {
            var quantile = wind.InverseCumulativeDistribution(1 - (share * (1 - wind.CumulativeDistribution(0))));
            return 10 + Math.Min(10, 0.032 * Math.Pow(Math.Max(0, quantile), 3 / 0.73));
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public async Task Independent_Gaussian_power_matches_its_Lagrange_conditions(double promise)
    {
        double[] prices = [.. Enumerable.Range(0, 24).Select(t => 50 + (30 * Math.Sin(t)))];

        var result = await host.PlanAsync(Studies.Ample(promise, prices).WithGaussianWind(6, 1.5, 0));

        // Each period keeps a margin of m deviations, where φ(m)/Φ(m) is proportional to its price.
        var rate = Bisection.FindRoot(rate => LogReliability(rate) - Math.Log(promise), 1e-7, 0.01, 1e-12);
        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(prices.Sum(price => price * (16 - (1.5 * Margin(rate * price)))), result.Profit, 0.05);

        double LogReliability(double rate) => prices.Sum(price => Math.Log(Normal.CDF(0, 1, Margin(rate * price))));

        static double Margin(double hazard) =>
            Bisection.FindRoot(m => (Normal.PDF(0, 1, m) / Normal.CDF(0, 1, m)) - hazard, -3, 8, 1e-13);
    }

    [Fact]
    public async Task The_highest_reliability_of_one_period_is_that_of_all_its_water()
    {
        var study = Studies.Ample(0.99, 50);
        study.Hydro.InitialVolumeM3 = 7000;

        var result = await host.PlanAsync(study);

        var wind = new Normal(4.23, 1.54);
        var covered = 1 - wind.CumulativeDistribution(Math.Pow(3 / 0.032, 0.73 / 3));
        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.Equal(covered / (1 - wind.CumulativeDistribution(0)), result.MaxReliability, 1e-6);
    }
}
