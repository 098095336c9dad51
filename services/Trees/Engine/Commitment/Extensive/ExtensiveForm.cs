using EnergyMesh.Optimization;
using EnergyMesh.Trees.Engine.Storage;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Nowak's problem (19)-(28) with one set of variables for each node.</summary>
internal sealed class ExtensiveForm
{
    private readonly PowerSystem system;
    private readonly UnitRows[] units;
    private readonly (Sum[] Generation, Sum[] Pumping)[] plants;
    private readonly int[] demandRows;
    private readonly int[] reserveRows;

    /// <param name="system">The study.</param>
    /// <param name="given">What is already decided, if anything.</param>
    /// <param name="isElastic">Lets demand and reserve be missed, at a price far above any fuel.</param>
    /// <param name="cancellation">Stops the building.</param>
    public ExtensiveForm(PowerSystem system, Restriction? given, bool isElastic, CancellationToken cancellation)
    {
        this.system = system;
        units = new UnitRows[system.Units.Length];
        foreach (var (index, unit) in system.Units.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            units[index] = new UnitRows(system, Model, unit, given?.Units[index]);
        }

        plants = [.. system.Plants.Select((_, index) => AddPlant(index, given?.PlantsFollow))];
        (demandRows, reserveRows) = (new int[system.NodeCount], new int[system.NodeCount]);
        var dearest = system.Units.Max(unit => Math.Max(unit.FullLoadCost, unit.Fuel.Slopes.LastOrDefault()));
        var penalty = 1000 * system.Hours * (dearest > 0 ? dearest : 1);
        for (var node = 0; node < system.NodeCount; node++)
        {
            var supply = Sum.Of(
            [
                .. units.Select((rows, i) => (system.Units[i].MinMw * rows.On[node]) + rows.Output[node]),
                .. plants.Select(plant => plant.Generation[node] - plant.Pumping[node]),
                Slack() - Slack(),
            ]);
            var renewable = new Limits(-system.Renewable[node], -system.MinRenewable[node]);
            demandRows[node] = Model.AddRow(supply - system.Demand[node], renewable);
            var reserve = Sum.Of(units.Select(rows => rows.Reserve[node])) + Slack();
            reserveRows[node] = Model.AddRow(reserve, Limits.AtLeast(system.Reserve[node]));
        }

        Sum Slack()
        {
            var slack = Model.Variable(0, isElastic ? double.PositiveInfinity : 0);
            Model.AddCost(penalty, slack);
            return slack;
        }
    }

    public LinearModel Model { get; } = new();

    /// <summary>The open variables of the commitment, with their values in a given one.</summary>
    public IEnumerable<(int Variable, double Value)> OpenCommitment(bool[][] runs) =>
        from unit in units.Index()
        from node in unit.Item.On.Index()
        where !node.Item.IsFixed
        select (node.Item.Terms[0].Variable, runs[unit.Index][node.Index] ? 1.0 : 0);

    public bool[][] Commitment(double[] values) =>
        [.. units.Select(rows => Array.ConvertAll(rows.On, on => on.At(values) > 0.5))];

    public Schedule Schedule(double[] values)
    {
        var on = Commitment(values);
        double[][] output =
        [
            .. units.Select((rows, i) => rows.Output.Select(
                (sum, node) => on[i][node] ? Math.Clamp(sum.At(values), 0, system.Units[i].Range) : 0).ToArray()),
        ];
        PlantDispatch[] machines =
        [
            .. plants.Zip(system.Plants, (sums, plant) => new PlantDispatch(
                Array.ConvertAll(sums.Generation, sum => Math.Clamp(sum.At(values), 0, plant.MaxGenerationMw)),
                Array.ConvertAll(sums.Pumping, sum => Math.Clamp(sum.At(values), 0, plant.MaxPumpingMw)))),
        ];
        return new Schedule(system, on, output, machines);
    }

    public Prices Prices(Func<int, double> multiplierOfRow)
    {
        return new Prices(PerMwh(demandRows), PerMwh(reserveRows));

        double[] PerMwh(int[] rows) =>
            [.. rows.Zip(system.Weight, (row, weight) => weight > 0 ? multiplierOfRow(row) / weight : 0)];
    }

    private (Sum[], Sum[]) AddPlant(int index, (Schedule Schedule, bool[] Window)? follows)
    {
        var plant = system.Plants[index];
        var followedLevel = follows?.Schedule.Levels(index);
        var (tree, count) = (system.Tree, system.NodeCount);
        var (generation, pumping, level) = (new Sum[count], new Sum[count], new Sum[count]);
        foreach (var node in tree.Order)
        {
            if (follows is var (schedule, window) && !window[node])
            {
                generation[node] = schedule.Plants[index].Generation[node];
                pumping[node] = schedule.Plants[index].Pumping[node];
                level[node] = followedLevel![node];
            }
            else
            {
                generation[node] = Model.Variable(0, plant.MaxGenerationMw);
                pumping[node] = Model.Variable(0, plant.MaxPumpingMw);
                level[node] = tree.IsLeaf(node) ? plant.EndLevelMwh() : Model.Variable(0, plant.CapacityMwh);
            }

            var before = node == tree.Root ? plant.InitialMwh : level[tree.Parent[node]];
            var rise = system.Hours * ((plant.Efficiency * pumping[node]) - generation[node]);
            Model.AddRow(before + rise - level[node], Limits.Exactly(0));
        }

        return (generation, pumping);
    }
}
