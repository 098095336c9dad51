using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Tests;

public class PumpedStorageTests
{
    [Fact]
    public void A_small_tree_has_the_schedule_and_the_values_worked_out_by_hand()
    {
        // A MWh costs 20 / 0.8 = 25 to store, and sells for 100 or 10: 55 on average. Foresight would skip the 10.
        var result = Fork().Plan();

        Assert.Equal([10, 0, 0], result.PumpingMw);
        Assert.Equal([0, 8, 8], result.GenerationMw);
        Assert.Equal([8, 0, 0], result.LevelMwh);
        Assert.Equal([55, 100, 10], result.MarginalValuePerMwh);
        Assert.Equal(8 * (55 - 25), result.ExpectedProfit, 1e-9);
        Assert.Equal(0.5 * 8 * (25 - 10), result.ValueOfPerfectInformation, 1e-9);
        Assert.Equal(new() { PumpingMw = 10, LevelMwh = 8, MarginalValuePerMwh = 55 }, result.FirstDecision);
        Assert.Equal(["method", "plant.finalMwh"], result.Report.AppliedDefaults.Select(applied => applied.Field));
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData(0.8, 1)]
    [InlineData(1, 0)]
    public void Both_machines_run_at_once_only_where_losses_pay_and_with_a_warning(double efficiency, int count)
    {
        var study = Fork();
        (study.PricePerMwh[2], study.Plant.Efficiency) = (-10, efficiency);

        var result = study.Plan();

        Assert.Equal(count, result.GenerationMw.Zip(result.PumpingMw, Math.Min).Count(both => both > 0));
        Assert.Equal(count, result.Report.Warnings.Count(warning => warning.Contains("at once at node 2")));
    }

    [Theory]
    [InlineData(0, 50, 16, "34 MWh short of")]
    [InlineData(100, 0, 60, "60 MWh above")]
    public void An_end_level_out_of_reach_names_a_node_and_the_shortfall(
        double initial, double final, double reachable, string words)
    {
        var study = Fork();
        (study.Plant.InitialMwh, study.Plant.FinalMwh) = (initial, final);

        var report = study.Plan().Report;

        Assert.Equal(Termination.Infeasible, report.Termination);
        Assert.Equal(
            new() { Field = "plant.finalMwh", Period = 1, Required = final, Reachable = reachable },
            report.Infeasibility);
        Assert.Contains(words, report.Detail);
        Assert.Contains("node 1", report.Detail);
    }

    [Theory]
    [InlineData(new[] { -1, 2, 1 }, new[] { 1.0, 1, 1 }, "tree.parent[1]", "node 1 its own ancestor")]
    [InlineData(new[] { 1, 2, 1 }, new[] { 1.0, 1, 1 }, "tree.parent[1]", "node 1 its own ancestor")]
    [InlineData(new[] { -1, 0, 2 }, new[] { 1.0, 1, 1 }, "tree.parent[2]", "node 2 its own ancestor")]
    [InlineData(new[] { -1, 0, -1 }, new[] { 1.0, 1, 1 }, "tree.parent[2]", "node 2 is a second root")]
    [InlineData(new[] { -1, 0, 3 }, new[] { 1.0, 1, 1 }, "tree.parent[2]", "from 0 to 2")]
    [InlineData(new[] { -1, 0, 0, 1 }, new[] { 1, 0.5, 0.5, 0.5 }, "tree.parent[2]", "node 2 a leaf at depth 1")]
    [InlineData(new[] { -1, 0, 0 }, new[] { 1, 0.5, 0.4 }, "tree.probability[0]", "add up to 0.9")]
    [InlineData(new[] { -1, 0, 0 }, new[] { 1, -0.5, 1.5 }, "tree.probability[1]", "from 0 to 1")]
    [InlineData(new[] { -1, 0, 0 }, new[] { 1, double.NaN, 1 }, "tree.probability[1]", "from 0 to 1")]
    [InlineData(new[] { -1, 0, 0 }, new[] { 0.5, 0.25, 0.25 }, "tree.probability[0]", "is the root")]
    [InlineData(new[] { -1, 0, 0 }, new[] { 1.0 }, "tree.probability", "length 1")]
    [InlineData(new[] { -1, 0 }, new[] { 1.0, 1 }, "pricePerMwh", "2 nodes")]
    [InlineData(new int[0], new double[0], "tree.parent", "0 nodes")]
    public void A_broken_tree_is_refused_by_its_node(int[] parent, double[] probability, string field, string words)
    {
        var study = Fork();
        study.Tree = new Tree { Parent = { parent }, Probability = { probability } };

        Assert.Contains(words, Refusal(study, field));
    }

    [Fact]
    public void Bad_settings_are_refused_together()
    {
        var study = Fork();
        (study.PeriodHours, study.Plant.Efficiency, study.Plant.InitialMwh) = (0, 75, 101);
        study.PricePerMwh[1] = double.PositiveInfinity;
        study.StartLevelMwh.Add([0, 0, 0]);

        var refusal = Assert.Throws<InvalidInputException>(() => PumpedStoragePlanner.Validate(study));

        Assert.Equal(
            ["periodHours", "plant.efficiency", "plant.initialMwh", "pricePerMwh[1]", "startLevelMwh"],
            refusal.Violations.Select(violation => violation.Field));
        Assert.Throws<InvalidInputException>(() => PumpedStoragePlanner.Validate(new PumpedStorageStudy()));
    }

    [Fact]
    public void Work_beyond_the_limits_is_refused()
    {
        var study = RandomStudies.Chain(200_000);
        study.Method = StorageMethod.ExtensiveForm;
        Assert.Contains("at most 50000 nodes", Refusal(study, "method"));

        (study.Method, study.Plant.CapacityMwh) = (StorageMethod.BackwardPass, 1e9);
        Assert.Contains("Use longer periods", Refusal(study, "plant.capacityMwh"));
    }

    [Fact]
    public void The_deepest_tree_is_solved_and_its_result_travels_with_its_study()
    {
        var study = RandomStudies.Chain(ScenarioTree.MaxNodes);

        var result = study.Plan();

        Assert.InRange(result.ExpectedProfit, 1e9, result.UpperBound);
        Assert.InRange(study.CalculateSize() + result.CalculateSize(), 0, MeshChannel.MaxMessageBytes);
        Assert.Contains("left out", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public void Omitting_the_nodes_keeps_the_first_decision()
    {
        var study = Fork();
        study.OmitNodes = true;

        var result = study.Plan();

        Assert.Equal(10, result.FirstDecision.PumpingMw);
        Assert.Empty(result.LevelMwh);
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData(StorageMethod.BackwardPass)]
    [InlineData(StorageMethod.Descent)]
    [InlineData(StorageMethod.ExtensiveForm)]
    public void A_cancelled_call_stops(StorageMethod method)
    {
        var study = RandomStudies.Chain(100);
        study.Method = method;

        Assert.Throws<OperationCanceledException>(
            () => PumpedStoragePlanner.Plan(study, new Progress<Progress>(), new CancellationToken(canceled: true)));
    }

    [Fact]
    public void The_audit_catches_each_kind_of_fault()
    {
        AssertCaught("limit of a machine", result => result.PumpingMw[0] = 11);
        AssertCaught("limit of the reservoir", result => result.LevelMwh[1] = -1);
        AssertCaught("energy balance", result => result.GenerationMw[2] = 7);
        AssertCaught("end level", result => (result.GenerationMw[2], result.LevelMwh[2]) = (7, 1));
        AssertCaught("not 241", result => result.ExpectedProfit++);
        AssertCaught("against a bound of 240", result =>
        {
            (result.PumpingMw[0], result.LevelMwh[0], result.ExpectedProfit) = (5, 4, 120);
            (result.GenerationMw[1], result.GenerationMw[2]) = (4, 4);
        });

        static void AssertCaught(string words, Action<PumpedStorageResult> spoil)
        {
            var (study, result) = (Fork(), Fork().Plan());
            spoil(result);
            var fault = Assert.Throws<SolverException>(() => StorageAudit.Check(study, study.Tree, result, true));
            Assert.Contains(words, fault.Message);
        }
    }

    private static PumpedStorageStudy Fork() => new()
    {
        PeriodHours = 1,
        Tree = new Tree { Parent = { -1, 0, 0 }, Probability = { 1, 0.5, 0.5 } },
        PricePerMwh = { 20, 100, 10 },
        Plant = new StoragePlant { MaxGenerationMw = 20, MaxPumpingMw = 10, Efficiency = 0.8, CapacityMwh = 100 },
    };

    private static string Refusal(PumpedStorageStudy study, string field)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => PumpedStoragePlanner.Validate(study));
        Assert.Equal(field, Assert.Single(refusal.Violations).Field);
        return refusal.Message;
    }
}
