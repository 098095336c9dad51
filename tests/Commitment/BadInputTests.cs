using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

public sealed class BadInputTests
{
    private const string Unit = "'minMw': 10, 'maxMw': 50";
    private const string Fork = "'tree': { 'parent': [-1, 0, 0], 'probability': [1, 0.5, 0.5] }";
    private const string Plant = "'maxGenerationMw': 5, 'maxPumpingMw': 5, 'efficiency': 0.8, 'capacityMwh': 50";

    [Theory]
    [InlineData("'minMw': 60, 'maxMw': 50", "minMw is 60, above maxMw")]
    [InlineData($"{Unit}, 'quadraticCostPerMw2Hour': -1", "quadraticCostPerMw2Hour is -1")]
    [InlineData($"{Unit}, 'costPerMwh': 'NaN'", "costPerMwh is NaN")]
    [InlineData($"{Unit}, 'costPerMwh': 1, 'costCurve': [{{ 'mw': 10 }}]", "costCurve is given beside")]
    [InlineData($"{Unit}, 'costCurve': [{{ 'mw': 10 }}, {{ 'mw': 40 }}]", "costCurve[1].mw is 40; the curve must end")]
    [InlineData(
        $"{Unit}, 'costCurve': [{{ 'mw': 10 }}, {{ 'mw': 20, 'costPerHour': 90 }}, {{ 'mw': 50, 'costPerHour': 120 }}]",
        "costCurve[2].costPerHour makes the marginal cost fall from 9 to 1")]
    [InlineData($"{Unit}, 'startCosts': [{{ 'cost': 9 }}, {{ 'hoursOff': 4, 'cost': 8 }}]", "startCosts[1].cost is 8")]
    [InlineData($"{Unit}, 'minUpHours': 1e9", "minUpHours is 1000000000")]
    [InlineData($"{Unit}, 'rampUpMwPerHour': 0", "rampUpMwPerHour is 0")]
    [InlineData($"{Unit}, 'startLimitMw': 5", "startLimitMw is 5; it must be at least minMw (10)")]
    [InlineData($"{Unit}, 'stopLimitMw': 5", "stopLimitMw is 5; it must be at least minMw (10)")]
    [InlineData($"{Unit}, 'initiallyOn': true, 'initialMw': 50.1", "initialMw is 50.1; it must be at least minMw")]
    [InlineData($"{Unit}, 'initialMw': 20", "initialMw is 20, but the unit is not initially on")]
    [InlineData($"{Unit}, 'initiallyOn': true, 'rampUpMwPerHour': 5", "initialMw is missing")]
    public void A_bad_unit_is_refused_by_its_field(string unit, string start) =>
        Assert.StartsWith($"units[0].{start}", Refusal(Study(unit, "'demandMw': [20]")));

    [Theory]
    [InlineData("'demandMw': []", "demandMw has 0 nodes")]
    [InlineData("'demandMw': [20, -1]", "demandMw[1] is -1")]
    [InlineData($"'demandMw': [20, 20], {Fork}", "demandMw has length 2, but tree.parent has length 3")]
    [InlineData("'demandMw': 20, 'tree': { 'parent': [-1, -1], 'probability': [1, 1] }", "tree.parent[1] is -1")]
    [InlineData("'demandMw': [20], 'minRenewableMw': [3]", "minRenewableMw[0] is 3, above renewableMw")]
    [InlineData($"'demandMw': [20], 'plants': [{{ {Plant}, 'initialMwh': 51 }}]", "plants[0].initialMwh is 51")]
    [InlineData("'demandMw': [20], 'timeLimitSeconds': 0", "timeLimitSeconds is 0")]
    [InlineData("'demandMw': [20], 'endStateAfterPeriods': 2", "endStateAfterPeriods is 2; it must be at least 1")]
    public void A_bad_study_is_refused_by_its_field(string rest, string start) =>
        Assert.StartsWith(start, Refusal(Study(Unit, rest)));

    [Fact]
    public void A_study_that_is_too_large_is_refused()
    {
        var study = Study(Unit, "'demandMw': []");
        study.DemandMw.AddRange(Enumerable.Repeat(20.0, 100_000));
        study.Units.AddRange(Enumerable.Repeat(study.Units[0], 19));
        CommitmentPlanner.Validate(study);

        Assert.StartsWith("method is COMMITMENT_METHOD_MILP", Refusal(new(study) { Method = CommitmentMethod.Milp }));
        study.Units.Add(study.Units[0]);
        Assert.Contains("make 2100000, and the most is 2000000", Refusal(study));
    }

    [Theory]
    [InlineData(Unit, $"'demandMw': [20, 20, 58], 'plants': [{{ {Plant} }}]", "demandMw", 2, 58, 54)]
    [InlineData($"{Unit}, 'mustRun': true", "'demandMw': [20, 7, 20]", "demandMw", 1, 7, 10)]
    [InlineData(Unit, "'demandMw': [20, 45, 20], 'reserveMw': 8", "reserveMw", 1, 8, 5)]
    [InlineData($"{Unit}, 'minDownHours': 2, 'initialHours': 1", "'demandMw': [20, 20, 20]", "demandMw", 0, 20, 0)]
    [InlineData(
        Unit, $"'demandMw': [9, 9, 9], 'plants': [{{ {Plant}, 'finalMwh': 9 }}]", "plants[0].finalMwh", 1, 9, 8)]
    [InlineData($"{Unit}, 'minUpHours': 2", "'demandMw': [20, 20, 6]", "demandMw", 2, 6, 10)]
    [InlineData(Unit, $"'demandMw': [50, 50, 53], 'plants': [{{ {Plant} }}]", "demandMw", 2, 53, 50)]
    public void An_infeasible_study_names_the_node_and_the_shortfall(
        string unit, string rest, string field, int node, double required, double reachable)
    {
        foreach (var method in new[] { CommitmentMethod.Auto, CommitmentMethod.Milp })
        {
            var result = Study(unit, $"{rest}, {Fork}").Solve(method, TestContext.Current.CancellationToken);

            var fault = result.Report.Infeasibility;
            Assert.Equal(Termination.Infeasible, result.Report.Termination);
            Assert.Equal((field, node, required), (fault.Field, result.InfeasibleNode, fault.Required));
            Assert.Equal(reachable, fault.Reachable, 1e-6);
            Assert.Contains($"node {node}", result.Report.Detail);
            Assert.Contains($" {Math.Abs(required - reachable)} MW", result.Report.Detail);
            Assert.False(result.HasExpectedCost || result.HasLowerBound);
        }
    }

    [Theory]
    [InlineData("[53, 20, 20]", "", 0, 53, 50)]
    [InlineData("[53, 20, 20]", ", 'initialMwh': 2", 0, 53, 52)]
    [InlineData("[20, 49, 20]", ", 'finalMwh': 6", 1, 49, 47.5)]
    [InlineData("[7, 20, 20]", ", 'initialMwh': 50", 0, 7, 9)]
    [InlineData("[20, 20, 11]", ", 'initialMwh': 50, 'finalMwh': 42", 2, 11, 12.5)]
    public void A_plant_counts_only_with_the_energy_and_the_room_that_it_can_have(
        string demand, string levels, int node, double required, double reachable)
    {
        var plants = $"'plants': [{{ {Plant}{levels} }}]";
        var study = Study($"{Unit}, 'mustRun': true", $"'demandMw': {demand}, {plants}, {Fork}");

        var result = study.Solve(default, TestContext.Current.CancellationToken);
        study.DemandMw[node] = reachable;

        Assert.Equal((node, required), (result.InfeasibleNode, result.Report.Infeasibility.Required));
        Assert.Equal(reachable, result.Report.Infeasibility.Reachable, 1e-9);
        Assert.StartsWith($"Demand of {required} MW", result.Report.Detail);
        Assert.True(study.Solve(default, TestContext.Current.CancellationToken).HasExpectedCost);
    }

    [Fact]
    public void A_study_that_only_whole_units_make_infeasible_is_not_called_so_without_proof()
    {
        var study = Study($"{Unit}, 'costPerMwh': 3", "'demandMw': [6]");

        var relaxed = study.Solve(CommitmentMethod.Lagrangian, TestContext.Current.CancellationToken);
        var settled = study.Solve(CommitmentMethod.Auto, TestContext.Current.CancellationToken);

        Assert.Equal(Termination.LimitReached, relaxed.Report.Termination);
        Assert.Contains("it is not proven that none exists", relaxed.Report.Detail);
        Assert.False(relaxed.HasExpectedCost);
        Assert.Equal(Termination.Infeasible, settled.Report.Termination);
    }

    private static UnitCommitmentStudy Study(string unit, string rest) => MessageJson.Parse<UnitCommitmentStudy>(
        $"{{ 'periodHours': 1, 'units': [{{ {unit} }}], {rest} }}".Replace('\'', '"'));

    private static string Refusal(UnitCommitmentStudy study) =>
        Assert.Throws<InvalidInputException>(() => CommitmentPlanner.Validate(study)).Message;
}
