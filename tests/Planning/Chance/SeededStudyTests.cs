using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Tests.Hedging;
using EnergyMesh.Planning.Tests.Valley;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Chance;

/// <summary>The quicker of the <see cref="SeededStudies"/>. The benchmark <c>joint-plans</c> solves them all.</summary>
public sealed class SeededStudyTests(PlanningHost host)
{
    private const int PathCount = 20_000;

    // Two plans that are the same may differ by this share.
    private const double Rounding = 1e-9;

    public static TheoryData<int> HedgingSeeds => [0, 1, 5, 6, 7, 10, 12, 14, 16, 18, 22];

    public static TheoryData<int> ValleySeeds => [0, 1, 5, 8, 10, 12, 16, 17, 21, 24];

    public static TheoryData<double, double> Scales => new() { { 1e-4, 1 }, { 1e4, 1 }, { 1, 1e-4 }, { 1, 1e4 } };

    [Theory]
    [MemberData(nameof(HedgingSeeds))]
    public async Task A_joint_hedge_converges_and_is_no_dearer_than_Bonferroni(int seed)
    {
        var study = new SeededStudies(seed).Hedging();
        study.Options.SimulationCount = PathCount;

        var plan = await host.PlanAsync(study);

        var safe = plan.Comparison[1].Objective;
        Assert.True(plan.Report.Termination is Termination.Optimal or Termination.LocallyOptimal, plan.Report.Detail);
        Assert.InRange(plan.Cost, plan.LowerBound, safe + (Rounding * Math.Abs(safe)));
        Assert.InRange(plan.Reliability, study.Reliability, 1);
        Assert.Equal(plan.Reliability, plan.SimulatedReliability, 0.012);

        // Wherever risk has a price, the plan takes all that it may.
        if (plan.LowerBound < 0.999 * safe)
        {
            Assert.InRange(plan.Reliability, study.Reliability, study.Reliability + 0.005);
            Assert.InRange(plan.Cost, plan.LowerBound, 0.998 * safe);
        }
    }

    [Theory]
    [MemberData(nameof(ValleySeeds))]
    public async Task A_joint_valley_plan_is_optimal_and_gains_no_less_than_Bonferroni(int seed)
    {
        var study = new SeededStudies(seed).Valley();
        study.Options.SimulationCount = PathCount / 10;

        var plan = await host.PlanAsync(study);

        var safe = plan.Comparison[1].Objective;
        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.InRange(plan.Objective, safe - (Rounding * safe), (1 + 1e-6) * plan.Bound);
        Assert.InRange(plan.Reliability, study.Reliability, 1);
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public async Task A_hedge_is_as_good_at_any_scale(double size, double money)
    {
        var usual = await host.PlanAsync(Hedge(1, 1));

        var scaled = await host.PlanAsync(Hedge(size, money));

        Assert.Equal(Termination.LocallyOptimal, scaled.Report.Termination);
        Assert.Equal(usual.Cost, scaled.Cost / size / money, 1e-3 * usual.Cost);

        static SupplyHedgingStudy Hedge(double size, double money)
        {
            var study = new SeededStudies(0) { Size = size, Money = money }.Hedging();
            study.Options.SimulationCount = 1000;
            return study;
        }
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public async Task A_valley_plan_is_as_good_at_any_scale(double size, double money)
    {
        var usual = await host.PlanAsync(Valley(1, 1));

        var scaled = await host.PlanAsync(Valley(size, money));

        Assert.Equal(Termination.Optimal, scaled.Report.Termination);
        Assert.Equal(usual.Objective, scaled.Objective / size / money, 1e-3 * usual.Objective);

        static HydroValleyStudy Valley(double size, double money)
        {
            var study = new SeededStudies(10) { Size = size, Money = money }.Valley();
            study.Options.SimulationCount = 1000;
            return study;
        }
    }

    [Fact]
    public async Task A_week_of_hours_with_ten_random_reservoirs_is_solved()
    {
        var study = new SeededStudies(0) { PeriodCount = 168, PeriodHours = 1, ReservoirCount = 10 }.Valley();
        study.Options.RelativeGap = 0.01;
        study.Options.SimulationCount = 1000;

        var plan = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.InRange(plan.Objective, 1.01 * plan.Comparison[1].Objective, plan.Bound);
        Assert.InRange(plan.Reliability, study.Reliability, 1);
    }
}
