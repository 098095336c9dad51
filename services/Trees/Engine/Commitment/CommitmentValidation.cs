using EnergyMesh.Contracts;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class CommitmentValidation(UnitCommitmentStudy study)
{
    private const int MaxNodes = 100_000;
    private const int MaxUnits = 2000;
    private const int MaxPlants = 50;
    private const int MaxSize = 2_000_000;
    private const int MaxMilpSize = 50_000;

    private static readonly Interval Power = new(0, 1e7);

    private readonly Violations violations = new();
    private readonly int count = study.Tree?.Parent.Count ?? study.DemandMw.Count;
    private readonly string leader = study.Tree is null ? "demandMw" : "tree.parent";

    /// <returns>The study's tree, or its one scenario.</returns>
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public ScenarioTree Check()
    {
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 168));
        CheckSizes();
        violations.ThrowIfAny();

        var tree = study.Tree is null ? ScenarioTree.Chain(count) : ScenarioTree.From(study.Tree);
        CheckSeries();
        foreach (var (index, unit) in study.Units.Index())
        {
            new UnitChecks(violations, $"units[{index}]", unit).Check(study.PeriodHours, count);
        }

        foreach (var (index, plant) in study.Plants.Index())
        {
            violations.Plant($"plants[{index}]", plant);
        }

        violations.Number("gapTolerance", study.GapTolerance, new Interval(0, 1));
        if (study.HasTimeLimitSeconds)
        {
            violations.Number("timeLimitSeconds", study.TimeLimitSeconds, new Interval(0, 86_400, OpenBelow: true));
        }

        if (study.HasEndStateAfterPeriods)
        {
            var periods = new Interval(1, tree.PeriodCount) { UpperField = $"the number of periods in {leader}" };
            violations.Number("endStateAfterPeriods", study.EndStateAfterPeriods, periods);
        }

        violations.Require(Enum.IsDefined(study.Method), "method", $"is {study.Method}, which is no known method.");
        violations.ThrowIfAny();
        return tree;
    }

    private void CheckSizes()
    {
        var (units, plants) = (study.Units.Count, study.Plants.Count);
        var size = (long)count * (units + plants);
        var product = $"{count} nodes times {units + plants} units and plants make {size}";
        var (hasNodes, hasUnits) = (count is > 0 and <= MaxNodes, units is > 0 and <= MaxUnits);
        violations.Require(hasNodes, leader, $"has {count} nodes; it must have 1 to {MaxNodes}.");
        violations.Require(hasUnits, "units", $"has {units} units; it must have 1 to {MaxUnits}.");
        violations.Require(plants <= MaxPlants, "plants", $"has {plants} plants; it may have at most {MaxPlants}.");
        violations.Require(size <= MaxSize, leader, $"is too long: {product}, and the most is {MaxSize}.");
        violations.Require(
            study.Method != CommitmentMethod.Milp || size <= MaxMilpSize,
            "method",
            $"is COMMITMENT_METHOD_MILP, but {product}, and it takes at most {MaxMilpSize}.");
    }

    private void CheckSeries()
    {
        violations.Series("demandMw", study.DemandMw, Power, leader, count);
        Optional("reserveMw", study.ReserveMw);
        if (Optional("renewableMw", study.RenewableMw) & Optional("minRenewableMw", study.MinRenewableMw))
        {
            foreach (var (node, least) in study.MinRenewableMw.Index())
            {
                if (study.RenewableMw.ElementAtOrDefault(node) is var most && least > most)
                {
                    violations.Add($"minRenewableMw[{node}]", $"is {least}, above renewableMw at that node, {most}.");
                    return;
                }
            }
        }

        bool Optional(string field, IReadOnlyList<double> values) =>
            values.Count == 0 || violations.Series(field, values, Power, leader, count);
    }
}
