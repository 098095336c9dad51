using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

/// <summary>Valleys in which many plans are equally good by the method's standard.</summary>
public sealed class TieTests(PlanningHost host)
{
    // Every plan gains 0, so no share of the gain says how closely the probabilities must be known.
    [Fact]
    public async Task An_optimum_of_zero_needs_no_large_sample()
    {
        var study = Lake(0, 0, 0, 0, 0, 0);
        study.Inflows.Process.Coefficients.Add(0.7);
        study.Options = new() { Method = ChanceMethod.Sqp, SimulationCount = 2000 };
        var planner = new ValleyPlanner(new ChancePlanner(new SmallSamplesOnly(host)));

        var plan = await planner.PlanAsync(study, new Progress<Progress>(), TestContext.Current.CancellationToken);

        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.Equal(0, plan.Objective, 1e-6);
        Assert.InRange(plan.Reliability, study.Reliability, 1);
    }

    // The lake is full at 10, gains 20 an hour and can spill 10. Only the first hour must sell 10 at a loss.
    [Fact]
    public async Task The_safest_plan_gains_no_less_than_an_equally_safe_one()
    {
        var study = Lake(-10, 50, -10, 50);
        study.Turbines[0] = Turbine("lake", (10, 10), (20, 15));
        study.Inflows.Process.InnovationCovariance[0] = 0;
        study.Reservoirs[0].MaxVolumeM3.Clear();
        study.Reservoirs[0].MaxVolumeM3.Add(study.PricePerMwh.Select(_ => 36_000.0));
        study.Reservoirs[0].MaxSpillM3PerS = 10;
        study.Options = new() { Method = ChanceMethod.MaxReliability, SimulationCount = 2000 };

        var plan = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.Equal(1, plan.MaxReliability);
        Assert.Equal((2 * 50 * 15) - (10 * 10), plan.Objective, 1e-6);
    }

    private sealed class SmallSamplesOnly(IProbabilityCalculator calculator) : IProbabilityCalculator
    {
        public Task<RectangleProbabilityResult> ComputeAsync(
            RectangleProbabilityStudy study, CancellationToken cancellation)
        {
            Assert.InRange(study.FixedSample?.SampleCount ?? 0, 0, 4096);
            return calculator.ComputeAsync(study, cancellation);
        }
    }
}
