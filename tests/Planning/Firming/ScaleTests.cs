using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Planning.Tests.Firming;

/// <summary>Tolerances are shares of the study's own figures.</summary>
public sealed class ScaleTests(PlanningHost host) : IClassFixture<PlanningHost>
{
    private static readonly Action<FirmingPlanStudy>[] Planners =
    [
        study => study.Deterministic = new(),
        study => study.ExpectedProfit = new() { ScenarioCount = 5, CvarWeight = 0.5 },
        study => study.Robust = new() { Budget = 3 },
        study => study.Robust = new() { Budget = 3, Algorithm = RobustAlgorithm.Benders },
        study => study.Robust = new() { Budget = 3, WorstCaseSearch = WorstCaseSearch.BigM },
    ];

    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(1e4, 1)]
    [InlineData(1, 1e-4)]
    [InlineData(1, 1e4)]
    [InlineData(1e-4, 1e-4)]
    public Task Every_planner_does_as_well_in_other_units(double money, double size) =>
        Assert.AllAsync(Enumerable.Range(0, 25), async seed =>
        {
            var study = Studies.Random(seed, 8);
            Planners[seed % Planners.Length](study);
            var expected = await host.PlanAsync(study);
            study.Rescale(money, size);

            var result = await host.PlanAsync(study);

            Assert.Equal(expected.Report.Termination, result.Report.Termination);
            Assert.Equal(
                expected.LowerBound, result.LowerBound / (money * size), 1e-3 + (2e-4 * Math.Abs(expected.LowerBound)));
        });

    [Fact]
    public async Task A_gap_that_is_given_stops_the_search_in_its_own_unit()
    {
        var study = Studies.Random(4, 48);
        study.Contract.RampLimitKw.Clear();
        study.Robust = new() { Budget = 4 };
        var tight = await host.PlanAsync(study);
        var first = tight.Iterations[0];
        var gap = first.Upper - first.Lower;

        Assert.InRange(tight.UpperBound - tight.LowerBound, 0, 1e-4 * Math.Abs(tight.UpperBound));
        Assert.Equal(1, await IterationsAsync(new() { AbsoluteGap = 1.01 * gap }));
        Assert.NotEqual(1, await IterationsAsync(new() { AbsoluteGap = 0.99 * gap }));
        Assert.Equal(1, await IterationsAsync(new() { RelativeGap = 1.01 * gap / Math.Abs(first.Upper) }));
        Assert.NotEqual(1, await IterationsAsync(new() { RelativeGap = 0.99 * gap / Math.Abs(first.Upper) }));

        async Task<int> IterationsAsync(RobustPlanner planner)
        {
            study.Robust = new RobustPlanner(planner) { Budget = 4 };
            return (await host.PlanAsync(study)).Iterations.Count;
        }
    }

    [Fact]
    public async Task States_outside_their_bounds_by_rounding_are_on_them()
    {
        var study = Studies.Small();
        study.Plant.Battery.InitialKwh = 50;
        study.Contract.PreviousEngagementKw = 110;
        study.Contract.RampLimitKw.Add(Enumerable.Repeat(10.0, 6));
        var exact = await host.PlanAsync(study);
        study.Plant.Battery.InitialKwh = 50.00001;
        study.Plant.Battery.FinalKwh = -1e-5;
        study.Contract.PreviousEngagementKw = 110.00001;

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(exact.Schedule, result.Schedule);
    }

    [Fact]
    public async Task A_charge_beyond_rounding_is_refused_with_the_field_that_limits_it()
    {
        var study = Studies.Small();
        study.Plant.Battery.InitialKwh = 50.001;

        var error = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));

        Assert.EndsWith("at most plant.battery.capacityKwh (50).", error.Status.Detail);
    }
}
