using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static EnergyMesh.Planning.Tests.Portfolio.Studies;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>The annual cone, against closed forms and a general solver.</summary>
public class AnnualTests(PlanningHost host)
{
    private static readonly double[] Independent = [1e-4, 0, 0, 0, 9e-4, 0, 0, 0, 1];

    [Fact]
    public async Task With_little_demand_the_shares_are_inverse_to_the_variances()
    {
        var result = await host.PlanAsync(Of([0.15, 0.4, 5], Independent, 0.05));

        Assert.Equal((Termination.Optimal, false), (result.Report.Termination, result.Binding));
        Assert.Equal(90, result.CapacityMw[0], 1e-9);
        Assert.Equal(0.9, result.ProductionVariance, 1e-12);
        Assert.Equal(1, result.ShortfallProbability / Normal.CDF(0, 1, -12.5 / Math.Sqrt(1.9)), 1e-8);
    }

    [Fact]
    public async Task A_perfect_hedge_has_no_risk()
    {
        var result = await host.PlanAsync(Of([0.2, 0.4, 29], [9e-4, -9e-4, 0, -9e-4, 9e-4, 0, 0, 0, 0], 0.05));

        Assert.Equal(50, result.CapacityMw[0], 1e-6);
        Assert.Contains("a risk of 0%", result.Report.Detail);
    }

    [Fact]
    public async Task A_binding_promise_moves_two_assets_to_the_root_of_the_cone()
    {
        var result = await host.PlanAsync(Of([0.15, 0.4, 25], Independent, 0.05));

        var wind = FindRoots.OfFunction(built => Reliability(built, 25) - 0.95, 10, 100, 1e-13);
        Assert.Equal((Termination.Optimal, true), (result.Report.Termination, result.Binding));
        Assert.Equal(wind, result.CapacityMw[1], 1e-7);
        Assert.Equal(0.9, result.LeastVariance, 1e-12);
        Assert.Equal(0.95, result.SimulatedReliability, 0.003);
    }

    [Fact]
    public async Task An_unreachable_risk_gives_the_highest_reliability_and_the_largest_share()
    {
        // Wind is so unsteady that the safest mix has some sun.
        var study = Of([0.3, 0.4, 27], [1e-4, 0, 0, 0, 1e-2, 0, 0, 0, 1], 0.001);

        var result = await host.PlanAsync(study);

        var highest = Enumerable.Range(0, 100_001).Select(step => step / 1000.0).Max(wind => Normal.CDF(
            0, 1, (3 + (0.1 * wind)) / Math.Sqrt((1e-4 * Math.Pow(100 - wind, 2)) + (1e-2 * wind * wind) + 1)));
        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.Equal(highest, result.MaxReliability, 1e-9);
        Assert.Equal(("shortfallRisk", 1 - result.MaxReliability), (Fault().Field, Fault().Reachable));
        Assert.Empty(result.CapacityMw);

        study.DemandShare = result.MaxDemandShare * (1 - 1e-7);
        Assert.Equal(Termination.Optimal, (await host.PlanAsync(study)).Report.Termination);
        study.DemandShare = result.MaxDemandShare * (1 + 1e-7);
        Assert.Equal(Termination.Infeasible, (await host.PlanAsync(study)).Report.Termination);

        Infeasibility Fault() => result.Report.Infeasibility;
    }

    [Theory]
    [InlineData(42)]
    [InlineData(1e6)]
    public async Task Demand_above_every_mean_is_reached_less_than_half_of_the_time(double demand)
    {
        var result = await host.PlanAsync(Of([0.15, 0.4, demand], Independent, 0.5));

        Assert.Equal(Reliability(100, demand), result.MaxReliability, 1e-9);
        Assert.Equal(40 / demand, result.MaxDemandShare, 1e-12);
    }

    [Theory]
    [InlineData(0.0, 30, 100)]
    [InlineData(1e-2, 20, 0)]
    [InlineData(1e-2, 22, 22.4917)]
    public async Task Certain_assets_and_a_certain_demand_are_solved(double variance, double demand, double mostWind)
    {
        var result = await host.PlanAsync(Of([0.2000001, 0.4533715, demand], [0, 0, 0, 0, variance, 0, 0, 0, 0], 0.05));

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.InRange(result.CapacityMw[1], variance > 0 ? mostWind - 0.01 : 39, mostWind + 0.01);
    }

    [Fact]
    public async Task On_random_studies_the_gap_is_closed_and_SQP_finds_nothing_better()
    {
        var (bindingCount, comparedCount) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var study = RandomStudy(new Random(seed));
            study.DemandShare = (await host.PlanAsync(study)).MaxDemandShare * (1 - Math.Pow(0.1, 0.5 + (seed % 5)));

            var result = await host.PlanAsync(study);

            Assert.True(result.Report.Termination == Termination.Optimal, $"{seed}: {result.Report.Detail}");
            var slack = (1e-7 * result.ProductionVariance) + 1e-10;
            Assert.InRange(result.ProductionVariance - result.VarianceLowerBound, 0, slack);
            bindingCount += result.Binding ? 1 : 0;
            if (await new Cone(study).SolveAsync() is { } variance)
            {
                Assert.True(variance >= result.VarianceLowerBound - (100 * slack), $"{seed}: SQP has {variance}.");
                comparedCount += variance <= result.ProductionVariance + (1000 * slack) ? 1 : 0;
            }
        }

        Assert.InRange(bindingCount, 80, 150);
        Assert.InRange(comparedCount, 120, 150);
    }

    [Fact]
    public async Task The_sweeps_fall_with_the_risk_and_agree_with_single_studies()
    {
        var study = Example();
        study.Sweep = new();

        var result = await host.PlanAsync(study);

        Assert.Contains("Inland wind", result.UnusedAssets);
        var variances = result.RiskSweep.Where(point => point.Feasible).Select(point => point.ProductionVariance);
        Assert.Equal(variances.OrderDescending(), variances);
        Assert.False(result.TotalSweep[0].Feasible);
        foreach (var point in result.RiskSweep.Concat(result.TotalSweep))
        {
            (study.Sweep, study.ShortfallRisk, study.TotalCapacityMw) =
                (null, point.ShortfallRisk, point.TotalCapacityMw);
            var single = await host.PlanAsync(study);
            Assert.Equal(single.CapacityMw, point.CapacityMw);
            Assert.Equal(single.SimulatedReliability, point.SimulatedReliability);
        }
    }

    [Fact]
    public async Task A_process_is_averaged_over_its_periods_and_matched_by_name()
    {
        const int Days = 20;
        var study = Daily(Days, 0.05, 25);
        study.Coverage = Coverage.Annual;
        string[] names = ["b", "load", "a", "c"];
        (study.Process.Series[1], study.Process.Series[3]) = (study.Process.Series[3], study.Process.Series[1]);
        study.Process.Series.Zip(names).ToList().ForEach(pair => pair.First.Name = pair.Second);
        study.Assets.Zip("abc").ToList().ForEach(pair => pair.First.Name = $"{pair.Second}");

        var result = await host.PlanAsync(study);

        var model = new Autoregression(study.Process);
        double[] built = [result.CapacityMw[1], 0, result.CapacityMw[0], result.CapacityMw[2]];
        var weights = CreateVector.Dense(4 * Days, i => built[i / Days] / Days);
        var covariance = CreateMatrix.Dense(4 * Days, 4 * Days, model.Covariance(Cancellation));
        Assert.Equal(weights * covariance * weights, result.ProductionVariance, 1e-10);
        Assert.Equal(model.Mean()[1].Average(), result.ExpectedDemandMw, 1e-12);
    }

    private static double Reliability(double wind, double demand) => Normal.CDF(
        0, 1, (15 + (0.25 * wind) - demand) / Math.Sqrt((1e-4 * Math.Pow(100 - wind, 2)) + (9e-4 * wind * wind) + 1));

    // With singular covariances, and limits that leave little or no room.
    private static PortfolioStudy RandomStudy(Random random)
    {
        var n = random.Next(1, 16);
        double[] mean = [.. Enumerable.Range(0, n).Select(_ => 0.1 + (0.4 * random.NextDouble())), 25];
        var rank = random.Next(3) == 0 ? random.Next(1, n + 1) : 2 * n;
        var root = CreateMatrix.Dense(n + 1, rank, (i, _) => 0.08 * mean[i] * Normal.Sample(random, 0.4, 1));
        var covariance = root.TransposeAndMultiply(root) / rank;
        var study = Of(mean, covariance.ToRowMajorArray(), Math.Pow(0.5, random.Next(1, 12)));
        var room = new[] { 1, 1.5, 2, 2, 4, 20 }[random.Next(6)];
        foreach (var asset in study.Assets)
        {
            (asset.MinCapacityMw, asset.MaxCapacityMw) = (random.Next(5) == 0 ? 30.0 / n : 0, 100 * room / n);
        }

        study.SimulationPathCount = 2000;
        return study;
    }
}
