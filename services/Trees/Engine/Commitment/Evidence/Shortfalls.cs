using EnergyMesh.Common.V1;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Writes into a result why no schedule exists: at which node, and by how much.</summary>
internal sealed class Shortfalls(PowerSystem system, UnitCommitmentResult result)
{
    private readonly ScenarioTree tree = system.Tree;
    private readonly double negligible =
        system.NegligibleMw + (1e-12 * system.Plants.Sum(plant => plant.CapacityMwh) / system.Hours);

    /// <summary>Looks for a limit that fails whatever happens at the other nodes.</summary>
    public bool FindPlain()
    {
        result.Report.Method = "A check of the limits at each node";
        foreach (var (index, plant) in system.Plants.Index())
        {
            if (!StorageChecks.CanReachEnd(plant, $"plants[{index}]", tree, system.Hours, result.Report))
            {
                result.InfeasibleNode = tree.Leaves[0];
                return true;
            }
        }

        if (Array.FindIndex(system.Units, unit => unit.MustRun && unit.MustBeOff(0)) is >= 0 and var held)
        {
            var cause = $"units[{held}] must run, but its minimum down time keeps it off";
            return Fail($"units[{held}].mustRun", tree.Root, 1, 0, cause);
        }

        var reach = Enumerable.Range(0, tree.PeriodCount).Select(Reach).ToArray();
        return Enumerable.Range(0, tree.NodeCount).OrderBy(node => tree.Depth[node])
            .Any(node => Fails(node, reach[tree.Depth[node]]));
    }

    /// <summary>Points to where the nearest schedule fails, once it is proven that all of them do.</summary>
    public void ExplainProven(Schedule? nearest)
    {
        result.Report.Termination = Termination.Infeasible;
        result.Report.Detail = "No schedule meets demand and reserve at every node. The capacity is there, but "
            + "minimum outputs and times, ramps or stored energy keep it from being used.";
        if (nearest is not null)
        {
            var (node, words) = Describe(nearest);
            var (demand, reserve, missing) = (system.Demand[node], system.Reserve[node], nearest.Missing[node]);
            var (field, required, reachable) =
                nearest.Surplus[node] > missing ? ("demandMw", demand, demand + nearest.Surplus[node])
                : missing <= reserve ? ("reserveMw", reserve, reserve - missing)
                : ("demandMw", demand, demand - missing);
            Locate(field, node, required, reachable);
            result.Report.Detail += $" {words}";
        }
    }

    /// <summary>The node at which a schedule misses most, and a sentence that says so.</summary>
    public (int Node, string Words) Describe(Schedule nearest)
    {
        var node = Enumerable.Range(0, tree.NodeCount).MaxBy(n => Math.Max(nearest.Missing[n], nearest.Surplus[n]));
        var miss = nearest.Missing[node] >= nearest.Surplus[node]
            ? $"is {nearest.Missing[node]:G6} MW short"
            : $"has {nearest.Surplus[node]:G6} MW too much";
        return (node, $"The nearest that was found {miss} at {Place(node)}.");
    }

    /// <summary>What the units and the plants can give in a period, at the least and at the most.</summary>
    private Capability Reach(int period)
    {
        var reach = default(Capability);
        foreach (var unit in system.Units.Where(unit => !unit.MustBeOff(period)))
        {
            var firstOn = Math.Max(0, unit.MinDown - unit.InitialPeriods);
            var climbed = unit.InitiallyOn
                ? unit.InitialOutput + ((period + 1) * unit.RampUp)
                : unit.Capacity(Phase.Starting) + ((period - firstOn) * unit.RampUp);
            var fallen = Math.Max(0, unit.InitialOutput - ((period + 1) * unit.RampDown));
            reach.Most += unit.MinMw + Math.Min(unit.Range, climbed);
            reach.Spare += Math.Min(unit.Range, climbed) - (unit.MustBeOn(period) ? fallen : 0);
            reach.Least += unit.MustBeOn(period) ? unit.MinMw + fallen : 0;
        }

        foreach (var plant in system.Plants)
        {
            var (generation, pumping) = Reach(plant, period);
            (reach.Generation, reach.Pumping) = (reach.Generation + generation, reach.Pumping + pumping);
        }

        return reach;
    }

    /// <summary>The most that a plant can give and take in a period, on its way to its end level.</summary>
    private (double Generation, double Pumping) Reach(StoragePlant plant, int period)
    {
        // Energy is counted in MW for one period.
        var (fall, rise) = (plant.MaxGenerationMw, plant.Efficiency * plant.MaxPumpingMw);
        var (first, last) = (plant.InitialMwh / system.Hours, plant.EndLevelMwh() / system.Hours);
        var (full, later) = (plant.CapacityMwh / system.Hours, tree.PeriodCount - 1 - period);
        var stock = Math.Min(full, first + (period * rise)) - Math.Max(0, last - (later * rise));
        var room = Math.Min(full, last + (later * fall)) - Math.Max(0, first - (period * fall));

        // What the pumps raise beyond the room must go through the turbines at once.
        var raised = Math.Min(rise, room + fall);
        return (
            stock >= 0 ? Math.Min(fall, stock) : stock / plant.Efficiency,
            (raised / plant.Efficiency) - Math.Max(0, raised - room));
    }

    private bool Fails(int node, Capability reach)
    {
        var (demand, reserve) = (system.Demand[node], system.Reserve[node]);
        var most = reach.Most + reach.Generation + system.Renewable[node];
        var least = reach.Least - reach.Pumping + system.MinRenewable[node];
        var spare = Math.Min(reach.Spare, most - demand);
        return (demand > most + negligible && Miss("demandMw", "Demand", demand, "above all capacity", most))
            || (demand < least - negligible && Miss("demandMw", "Demand", demand, "below what must be supplied", least))
            || (reserve > spare + negligible && Miss("reserveMw", "Reserve", reserve, "above what is spare", spare));

        bool Miss(string field, string what, double required, string side, double reachable)
        {
            var cause = $"{what} of {required:G8} MW is {Math.Abs(required - reachable):G8} MW {side}";
            return Fail(field, node, required, reachable, $"{cause} ({reachable:G8} MW)");
        }
    }

    private bool Fail(string field, int node, double required, double reachable, string cause)
    {
        result.Report.Termination = Termination.Infeasible;
        result.Report.Detail = $"{cause} at {Place(node)}.";
        Locate(field, node, required, reachable);
        return true;
    }

    private void Locate(string field, int node, double required, double reachable)
    {
        result.InfeasibleNode = node;
        result.Report.Infeasibility =
            new Infeasibility { Field = field, Period = tree.Depth[node], Required = required, Reachable = reachable };
    }

    private string Place(int node) => $"node {node}, in period {tree.Depth[node] + 1}";

    private record struct Capability(double Least, double Most, double Spare, double Generation, double Pumping);
}
