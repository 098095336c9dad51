using EnergyMesh.Trees.Engine.Storage;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>The multipliers of demand and of reserve at each node, per MWh.</summary>
internal sealed record Prices(double[] Energy, double[] Reserve);

/// <summary>The machines of a storage plant at each node, in MW.</summary>
internal sealed record PlantDispatch(double[] Generation, double[] Pumping);

/// <summary>Decisions that keep the limits of every unit and plant, but may miss demand or reserve.</summary>
internal sealed class Schedule
{
    private readonly PowerSystem system;

    /// <param name="system">The study.</param>
    /// <param name="on">For each unit, the nodes at which it runs.</param>
    /// <param name="output">For each unit, its output above the minimum.</param>
    /// <param name="plants">For each plant, its machines.</param>
    public Schedule(PowerSystem system, bool[][] on, double[][] output, PlantDispatch[] plants)
    {
        (this.system, On, Output, Plants) = (system, on, output, plants);
        var (supply, reserve) = (new double[system.NodeCount], new double[system.NodeCount]);
        for (var i = 0; i < on.Length; i++)
        {
            var unit = system.Units[i];
            StartCost += system.StartCost(unit, on[i], system.Tree.Probability);
            for (var node = 0; node < supply.Length; node++)
            {
                if (on[i][node])
                {
                    supply[node] += unit.MinMw + output[i][node];
                    reserve[node] += Headroom(i, node);
                    Cost += system.Weight[node] * unit.Fuel.Exact(output[i][node]);
                }
            }
        }

        Cost += StartCost;
        Renewable = new double[supply.Length];
        (Missing, Surplus) = (new double[supply.Length], new double[supply.Length]);
        for (var node = 0; node < supply.Length; node++)
        {
            var rest = system.Demand[node] - supply[node];
            foreach (var plant in plants)
            {
                rest -= plant.Generation[node] - plant.Pumping[node];
            }

            Renewable[node] = Math.Clamp(rest, system.MinRenewable[node], system.Renewable[node]);
            Missing[node] = Math.Max(0, rest - Renewable[node]) + Math.Max(0, system.Reserve[node] - reserve[node]);
            Surplus[node] = Math.Max(0, Renewable[node] - rest);
        }

        TotalMismatch = Missing.Sum() + Surplus.Sum();
        IsFeasible = Math.Max(Missing.Max(), Surplus.Max()) <= system.NegligibleMw;
    }

    public bool[][] On { get; }

    public double[][] Output { get; }

    public PlantDispatch[] Plants { get; }

    public double[] Renewable { get; }

    /// <summary>The demand and reserve that are not met at each node.</summary>
    public double[] Missing { get; }

    /// <summary>The output that nothing takes at each node.</summary>
    public double[] Surplus { get; }

    public double TotalMismatch { get; }

    public bool IsFeasible { get; }

    public double Cost { get; }

    public double StartCost { get; }

    /// <summary>Feasible schedules are compared by their cost, and the others by what they miss.</summary>
    public bool IsBetterThan(Schedule other) =>
        IsFeasible ? !other.IsFeasible || Cost < other.Cost : !other.IsFeasible && TotalMismatch < other.TotalMismatch;

    /// <summary>A plant's level at the end of each node's period, moved onto a limit that rounding passes.</summary>
    public double[] Levels(int index)
    {
        var tree = system.Tree;
        var plant = system.Plants[index];
        var (generation, pumping) = Plants[index];
        var level = new double[system.NodeCount];
        foreach (var node in tree.Order)
        {
            var before = node == tree.Root ? plant.InitialMwh : level[tree.Parent[node]];
            var rise = system.Hours * ((plant.Efficiency * pumping[node]) - generation[node]);
            level[node] = tree.IsLeaf(node) ? plant.EndLevelMwh() : Math.Clamp(before + rise, 0, plant.CapacityMwh);
        }

        return level;
    }

    /// <summary>The reserve that a running unit holds.</summary>
    public double Headroom(int index, int node)
    {
        var (unit, parent) = (system.Units[index], system.Tree.Parent[node]);
        var before = parent < 0 ? unit.InitialOutput : Output[index][parent];
        var capacity = Math.Min(unit.Capacity(system.PhaseAt(unit, On[index], node)), before + unit.RampUp);
        return Math.Max(0, capacity - Output[index][node]);
    }
}
