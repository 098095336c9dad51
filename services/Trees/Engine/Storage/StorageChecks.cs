using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>What every study with a storage plant checks before any work.</summary>
public static class StorageChecks
{
    private const int LongestName = 60;

    // Far beyond any plant, and close enough that rounding stays far below a period's energy.
    private static readonly Interval Power = new(0, 1e7);
    private static readonly Interval Energy = new(0, 1e9);
    private static readonly Interval Efficiency = new(0.01, 1);

    /// <summary>Checks the plant at <paramref name="field"/>, and says whether it passed.</summary>
    public static bool Plant(this Violations violations, string field, StoragePlant? plant)
    {
        if (plant is null)
        {
            return violations.Require(false, field, "is missing; it describes the storage plant.");
        }

        var hasCapacity = violations.Number($"{field}.capacityMwh", plant.CapacityMwh, Energy);
        return hasCapacity
            & violations.Number($"{field}.maxGenerationMw", plant.MaxGenerationMw, Power)
            & violations.Number($"{field}.maxPumpingMw", plant.MaxPumpingMw, Power)
            & violations.Number($"{field}.efficiency", plant.Efficiency, Efficiency)
            & Level("initialMwh", plant.InitialMwh)
            & Level("finalMwh", plant.FinalMwh)
            & violations.Require(
                plant.Name.Length <= LongestName,
                $"{field}.name",
                $"has {plant.Name.Length} characters; it may have at most {LongestName}.");

        bool Level(string name, double given)
        {
            var level = hasCapacity ? Levels(plant).Snap(given) : given;
            return violations.Number($"{field}.{name}", level, Energy)
                && violations.Require(
                    !hasCapacity || level <= plant.CapacityMwh,
                    $"{field}.{name}",
                    $"is {level}, above capacityMwh, {plant.CapacityMwh}.");
        }
    }

    /// <summary>
    /// A copy of a valid plant whose levels are moved onto the bounds that they miss by rounding. Those are the
    /// reservoir's, and for the initial level also the levels from which the end is in reach.
    /// </summary>
    public static StoragePlant WithSnappedLevels(this StoragePlant plant, double horizonHours)
    {
        var snapped = plant.Clone();
        snapped.InitialMwh = Levels(plant).Snap(plant.InitialMwh);
        if (plant.HasFinalMwh)
        {
            snapped.FinalMwh = Levels(plant).Snap(plant.FinalMwh);
            var withinReach = new Interval(
                Math.Max(0, snapped.FinalMwh - (horizonHours * plant.MaxPumpingMw * plant.Efficiency)),
                Math.Min(plant.CapacityMwh, snapped.FinalMwh + (horizonHours * plant.MaxGenerationMw)));
            snapped.InitialMwh = withinReach.Snap(snapped.InitialMwh);
        }

        return snapped;
    }

    /// <summary>The level that every scenario must end at.</summary>
    public static double EndLevelMwh(this StoragePlant plant) => plant.HasFinalMwh ? plant.FinalMwh : plant.InitialMwh;

    /// <summary>Says whether a valid plant can reach its end level. If not, the report becomes infeasible.</summary>
    public static bool CanReachEnd(StoragePlant plant, string field, ScenarioTree tree, double hours, Report report)
    {
        var (required, span) = (plant.EndLevelMwh(), tree.PeriodCount * hours);
        var reachable = Math.Clamp(
            required,
            plant.InitialMwh - (span * plant.MaxGenerationMw),
            plant.InitialMwh + (span * plant.MaxPumpingMw * plant.Efficiency));
        var shortfall = Math.Abs(required - reachable);
        if (shortfall <= 1e-14 * plant.CapacityMwh)
        {
            return true;
        }

        var (effort, side) = reachable < required ? ("Pumping", "short of") : ("Generating", "above");
        var others = tree.Leaves.Length > 1 ? ", like every other leaf," : "";
        report.Termination = Termination.Infeasible;
        report.Detail =
            $"The end level is out of reach. {effort} at full power in every period leaves node {tree.Leaves[0]}"
            + $"{others} at {reachable:G8} MWh, which is {shortfall:G8} MWh {side} {field}.finalMwh, {required:G8}.";
        report.Infeasibility = new Infeasibility
        {
            Field = $"{field}.finalMwh",
            Period = tree.PeriodCount - 1,
            Required = required,
            Reachable = reachable,
        };
        return false;
    }

    private static Interval Levels(StoragePlant plant) => new(0, plant.CapacityMwh);
}
