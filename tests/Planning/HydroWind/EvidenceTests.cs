using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>The audit, the simulation, the sweep and the stress test.</summary>
public class EvidenceTests(PlanningHost host)
{
    [Theory]
    [InlineData("turbine limit")]
    [InlineData("limit on support")]
    [InlineData("limit on spill")]
    [InlineData("water balance")]
    [InlineData("volume limit")]
    [InlineData("final volume")]
    [InlineData("its sale earns")]
    public void The_audit_catches_each_kind_of_broken_plan(string fault)
    {
        var study = Studies.Ample(0, 10);
        var plan = new Plan([5], [10], [0], [5e7 - 15_000], 50);
        PlanAudit.CheckSchedule(study, plan);
        Action tamper = fault switch
        {
            "turbine limit" => () => study.Hydro.MaxPowerMw = 14.99,
            "limit on support" => () => study.DemandMw[0] = 9.99,
            "limit on spill" => () => plan.SpillM3PerHour[0] = 1,
            "water balance" => () => plan.VolumeM3[0]++,
            "volume limit" => () => study.Hydro.MinVolumeM3 = 5e7,
            "final volume" => () => study.Hydro.MinFinalVolumeM3 = 5e7,
            _ => () => study.PricePerMwh[0] = 10.01,
        };

        tamper();

        Assert.Contains(fault, Assert.Throws<SolverException>(() => PlanAudit.CheckSchedule(study, plan)).Message);
    }

    [Fact]
    public async Task A_plan_built_on_wrong_probabilities_is_not_returned()
    {
        var planning = new HydroWindPlanner(new OptimisticCalculator(host))
            .PlanAsync(Studies.Example(), new Progress<Progress>(), TestContext.Current.CancellationToken);

        var error = await Assert.ThrowsAsync<SolverException>(() => planning);

        Assert.Contains("simulated wind paths", error.Message);
    }

    [Fact]
    public async Task Simulated_shortfalls_and_their_interval_match_the_normal_distribution()
    {
        var study = Studies.Ample(0, 10, 10, 10).WithGaussianWind(10, 2, 0);
        (study.DemandMw[0], study.DemandMw[2], study.SimulationPathCount) = (4, 12, 1_000_003);

        var result = await host.PlanAsync(study);

        double[] expected = [Normal.CDF(0, 1, -3), 0.5, Normal.CDF(0, 1, 1)];
        Assert.Equal(expected, result.Simulation.ShortfallShare, (p, got) => Math.Abs(p - got) < 4e-3 * Math.Sqrt(p));
        var share = result.SimulatedReliability;
        var width = 2 * 2.5758 * Math.Sqrt(share * (1 - share) / 1e6);
        Assert.Equal(width, result.Simulation.Upper - result.Simulation.Lower, 1e-6);
        Assert.Equal(1_000_003, result.Simulation.PathCount);
    }

    [Fact]
    public async Task Wind_paths_say_whether_the_plan_covers_demand_on_them()
    {
        var study = Studies.Example();
        study.WindPathCount = 200;

        var result = await host.PlanAsync(study);

        Assert.Equal(200, result.WindPaths.Count);
        Assert.InRange(result.WindPaths.Count(path => path.CoversDemand), 120, 160);
        Assert.Equal(40, result.WindPaths.Max(path => path.PowerMw.Max()));
        Assert.All(result.WindPaths, path => Assert.Equal(
            path.PowerMw.Select((wind, t) => wind + result.SupportMw[t] - study.DemandMw[t]).Min() >= 0,
            path.CoversDemand));
    }

    [Fact]
    public async Task The_default_sweep_falls_from_the_risk_neglecting_profit_to_just_under_the_highest_reliability()
    {
        var study = Studies.Example(0.65);
        study.Sweep = new ReliabilitySweep();

        var result = await host.PlanAsync(study);

        var profits = result.Sweep.Select(point => point.Profit).ToList();
        Assert.Equal(
            [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7, 0.8, 0.825],
            result.Sweep.Select(point => point.PromisedReliability));
        Assert.Equal(profits.OrderDescending(), profits);
        Assert.Equal(25698, profits[0], 0.5);
        Assert.Equal(result.Profit, profits[7]);
        Assert.Equal(0.830, result.MaxReliability, 0.001);
        Assert.All(result.Sweep.Skip(1), at => Assert.Equal(at.PromisedReliability, at.SimulatedReliability, 0.01));
    }

    [Fact]
    public async Task An_infeasible_study_still_gets_its_sweep()
    {
        var study = Studies.Example(0.9);
        study.Sweep = new ReliabilitySweep { Reliabilities = { 0.95, 0.5, 0.5 } };

        var result = await host.PlanAsync(study);

        Assert.Equal(
            [(0.5, true), (0.9, false), (0.95, false)],
            result.Sweep.Select(point => (point.PromisedReliability, point.Feasible)));
    }

    [Fact]
    public async Task The_stress_test_has_the_closed_form_mean_losses()
    {
        var study = Studies.Ample(0.9, 50).WithGaussianWind(10, 2, 0);
        (study.PeriodHours, study.StressTest) = (0.5, new StressTest { ScenarioCount = 20_000 });

        var stress = (await host.PlanAsync(study)).StressTest;

        // Profit is 25 a MW sold, plus 50 a MW of balance where the target's balance, of deviation 2, is negative.
        var support = 2 * Normal.InvCDF(0, 1, 0.9);
        Assert.Equal(500, stress.RiskNeglectingProfit);
        Assert.Equal(Mean(own: 0, target: 0), stress.AgainstRiskNeglecting.RiskNeglecting.Mean, 1.5);
        Assert.Equal(Mean(own: support, target: 0), stress.AgainstRiskNeglecting.Plan.Mean, 1.5);
        Assert.Equal(Mean(own: 0, target: support), stress.AgainstPlan.RiskNeglecting.Mean, 1.5);
        Assert.Equal(Mean(own: support, target: support), stress.AgainstPlan.Plan.Mean, 1.5);

        static double Mean(double own, double target) =>
            (25 * (20 - own)) + (50 * ((own * Normal.CDF(0, 2, -target)) - (2 * Normal.PDF(0, 1, target / 2))));
    }

    [Fact]
    public async Task As_in_figure_7_only_the_risk_neglecting_plan_suffers_heavy_losses()
    {
        var study = Studies.Example();
        study.StressTest = new StressTest();

        var result = await host.PlanAsync(study);

        var stress = result.StressTest;
        Assert.Equal(1000, stress.AgainstPlan.Plan.Profits.Count);
        Assert.Equal(result.Profit, stress.AgainstPlan.Plan.Profits.Max());
        Assert.InRange(stress.AgainstRiskNeglecting.RiskNeglecting.Worst, -25_000, -15_000);
        Assert.InRange(stress.AgainstPlan.Plan.Worst, -5000, 0);
        var (plan, neglecting) = (stress.AgainstRiskNeglecting.Plan, stress.AgainstRiskNeglecting.RiskNeglecting);
        Assert.InRange(neglecting.LossShare, 0.1, 0.3);
        Assert.InRange(plan.LossShare, 0, 0.01);
    }

    private sealed class OptimisticCalculator(IProbabilityCalculator honest) : IProbabilityCalculator
    {
        public Task<RectangleProbabilityResult> ComputeAsync(
            RectangleProbabilityStudy study, CancellationToken cancellation)
        {
            for (var t = 0; t < study.Lower.Count; t++)
            {
                study.Lower[t] -= 0.1;
            }

            return honest.ComputeAsync(study, cancellation);
        }
    }
}
