using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Portfolio;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Processes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static EnergyMesh.Planning.Tests.Portfolio.Studies;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>The joint constraint over days, against Genz's method, closed forms and brute force.</summary>
public class DailyTests(PlanningHost host)
{
    [Theory]
    [InlineData(2, 0.2, 30)]
    [InlineData(12, 0.5, 31)]
    [InlineData(60, 0.05, 18)]
    [InlineData(30, 0.001, 15)]
    public async Task The_risk_of_a_binding_mix_is_that_of_Genzs_method(int days, double risk, double demand)
    {
        var study = Daily(days, risk, demand);

        var result = await host.PlanAsync(study);

        var genz = await GenzAsync(study, [.. result.CapacityMw, -1], risk / 100);
        Assert.Equal((Termination.LocallyOptimal, true), (result.Report.Termination, result.Binding));
        Assert.InRange(result.ShortfallProbability, 0.99 * risk, risk);
        Assert.InRange(result.ShortfallProbabilityErrorBound, 0, 0.02 * risk);
        Assert.Equal(
            1 - genz.Probability, result.ShortfallProbability, genz.ErrorBound + result.ShortfallProbabilityErrorBound);
        Assert.All(result.Days.ShortfallProbability.Zip(result.Simulation.ShortfallShare), day => Assert.Equal(
            day.First, day.Second, 3e-5 + (5 * Math.Sqrt(day.First / 1e5))));
    }

    [Fact]
    public async Task The_samples_gradient_is_the_slope_of_Genzs_probability()
    {
        var study = Daily(8, 0.1, 25);
        double[] weights = [30, 50, 20, -1.05];
        var year = Year.Of(study, Cancellation);

        var (_, gradient) = new ShortfallSample(year, 1, Cancellation).Measure(new Margins(year, weights, 0), load: 0);

        var perLoad = await ReliabilityAsync(weights, -0.05) - await ReliabilityAsync(weights, 0.05);
        for (var i = 0; i < weights.Length; i++)
        {
            var step = 0.05 / gradient![i];
            var change = await ReliabilityAsync(Moved(step), 0) - await ReliabilityAsync(Moved(-step), 0);
            Assert.Equal(1, change / perLoad, 0.005);

            double[] Moved(double by) => [.. weights.Select((weight, j) => j == i ? weight + by : weight)];
        }

        async Task<double> ReliabilityAsync(double[] at, double load) =>
            (await GenzAsync(study, at, 5e-6, load)).Probability;
    }

    [Fact]
    public async Task With_independent_days_no_mix_of_a_fine_grid_is_steadier()
    {
        const int Days = 15;
        var study = Daily(Days, 0.1, 28);
        study.Process.Coefficients.Clear();
        study.Process.Series.ToList().ForEach(series => series.LastResiduals.Clear());
        var (series, noise) = (study.Process.Series, study.Process.InnovationCovariance);

        var result = await host.PlanAsync(study);

        var best = (
            from a in Enumerable.Range(0, 201)
            from b in Enumerable.Range(0, 201 - a)
            let weights = new[] { a / 2.0, b / 2.0, (200 - a - b) / 2.0, -1 }
            where Reliability(weights) >= 0.9
            select Enumerable.Range(0, Days).Sum(t => Variance(weights[..3], t)) / Days / Days).Min();
        Assert.True(result.Binding);
        Assert.InRange(result.ProductionVariance, 0.99 * best, 1.001 * best);
        Assert.Equal(0.9, Reliability([.. result.CapacityMw, -1]), 3e-4);

        double Reliability(double[] weights) => Enumerable.Range(0, Days).Aggregate(
            1.0, (product, t) => product * Normal.CDF(0, 1, Mean(weights, t) / Math.Sqrt(Variance(weights, t))));

        double Mean(double[] weights, int t) => weights.Zip(series, (weight, one) => weight * one.Trend[t]).Sum();

        double Variance(double[] weights, int t) => Enumerable.Range(0, 16)
            .Where(entry => entry / 4 < weights.Length && entry % 4 < weights.Length)
            .Sum(e => weights[e / 4] * series[e / 4].Scale[t] * noise[e] * weights[e % 4] * series[e % 4].Scale[t]);
    }

    [Fact]
    public async Task Too_much_demand_is_infeasible_with_a_share_and_a_reliability_that_can_be_reached()
    {
        var study = Daily(40, 0.01, 27);
        study.SimulationPathCount = 10_000;

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.Contains("set demandShare to 0.", result.Report.Detail);
        Assert.True(await IsFeasibleAsync(0.01, 0.999 * result.MaxDemandShare));
        Assert.False(await IsFeasibleAsync(0.01, 1.002 * result.MaxDemandShare));
        Assert.True(await IsFeasibleAsync(1.01 * (1 - result.MaxReliability), 1));
        Assert.False(await IsFeasibleAsync(0.99 * (1 - result.MaxReliability), 1));

        async Task<bool> IsFeasibleAsync(double risk, double share)
        {
            (study.ShortfallRisk, study.DemandShare) = (risk, share);
            return (await host.PlanAsync(study)).Report.Termination != Termination.Infeasible;
        }
    }

    [Fact]
    public async Task A_whole_year_keeps_each_promise_of_a_sweep_in_simulation_and_repeats_itself()
    {
        var study = Daily(365, 0.05, 15);
        study.Sweep = new() { ShortfallRisks = { 0.4, 0.01 }, TotalCapacitiesMw = { 10, 90, 1000 } };

        var (result, again) = (await host.PlanAsync(study), await host.PlanAsync(study));

        Assert.Equal([true, true, false, true, true], result.RiskSweep.Concat(result.TotalSweep).Select(Feasible));
        Assert.All(result.RiskSweep.Concat(result.TotalSweep).Where(Feasible), point => Assert.InRange(
            1 - point.SimulatedReliability, 0, point.ShortfallRisk + (4 * Math.Sqrt(point.ShortfallRisk / 1e5))));
        again.Report.Seconds = result.Report.Seconds;
        Assert.Equal(result, again);

        static bool Feasible(FrontierPoint point) => point.Feasible;
    }

    [Theory]
    [InlineData("breaks a limit", -1, 101, 0.05, 5000)]
    [InlineData("misses the total", 50, 49, 0.05, 5000)]
    [InlineData("its variance is", 40, 60, 0.05, 5000)]
    [InlineData("above 0.05", 50, 50, 0.06, 6000)]
    [InlineData("in 5500 of 100000", 50, 50, 0.05, 5500)]
    public void The_audit_stops_a_wrong_mix(string fault, double first, double second, double risk, int shortYears)
    {
        var study = PortfolioDefaults.Apply(Of([0.2, 0.3, 10], [1, 0, 0, 0, 1, 0, 0, 0, 1], 0.05), new Report());
        var mix = new Mix(new(100, 0.05, 1), [first, second], 5000, new(risk, 0)) { LeastVariance = 0, LowerBound = 0 };

        var error = Assert.Throws<SolverException>(
            () => PortfolioAudit.Check(study, Year.Of(study, Cancellation).Annual, mix, shortYears));

        Assert.Contains(fault, error.Message);
    }

    // The margins' moments come from the covariance of all values of the process, which the planner never forms.
    private Task<RectangleProbabilityResult> GenzAsync(
        PortfolioStudy study, double[] weights, double tolerance, double load = 0)
    {
        var model = new Autoregression(study.Process);
        var (days, size) = (model.PeriodCount, model.PeriodCount * model.SeriesCount);
        var sum = CreateMatrix.Dense(days, size, (t, entry) => entry % days == t ? weights[entry / days] : 0);
        var covariance = sum * CreateMatrix.Dense(size, size, model.Covariance(Cancellation)) * sum.Transpose();
        var rectangle = new RectangleProbabilityStudy
        {
            Distribution = new()
            {
                Mean = { sum * CreateVector.DenseOfEnumerable(model.Mean().SelectMany(series => series)) },
                Dense = new() { Values = { ((covariance + covariance.Transpose()) / 2).ToRowMajorArray() } },
            },
            Lower = { Enumerable.Repeat(load, days) },
            AbsoluteTolerance = tolerance,
        };
        return host.ComputeAsync(rectangle, Cancellation);
    }
}
