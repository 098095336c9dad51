using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>Moves what one day's result hands to the next onto the bounds that it misses by rounding.</summary>
public static class CarriedStates
{
    /// <summary>The charges that a battery allows.</summary>
    public static Interval Band(this Battery battery) => new(battery.MinKwh, battery.CapacityKwh)
    {
        LowerField = battery.HasMinKwh ? "plant.battery.minKwh" : null,
        UpperField = "plant.battery.capacityKwh",
    };

    /// <summary>Changes a valid plant's initial and final charge, and its contract's last engagement.</summary>
    public static void Snap(FirmingPlant plant, FirmingContract contract)
    {
        if (plant.Battery is { HasInitialKwh: true })
        {
            plant.Battery.InitialKwh = plant.Battery.Band().Snap(plant.Battery.InitialKwh);
        }

        if (plant.Battery is { HasFinalKwh: true })
        {
            plant.Battery.FinalKwh = plant.Battery.Band().Snap(plant.Battery.FinalKwh);
        }

        if (contract.HasPreviousEngagementKw)
        {
            // Outside these, the first ramp cannot reach the first period's limits.
            var first = FirmingDay.Of(hours: 1, plant, contract).Periods[0];
            var withinReach = new Interval(
                Math.Max(0, first.EngagementKw.Lower - first.RampKw), first.EngagementKw.Upper + first.RampKw);
            var previous = SnapPower(contract.PreviousEngagementKw, plant);
            contract.PreviousEngagementKw = withinReach.Snap(previous);
        }
    }

    /// <summary>A power that is below zero by rounding becomes zero.</summary>
    public static double SnapPower(double kw, FirmingPlant? plant) =>
        Interval.NonNegative.Snap(kw, scale: plant?.CapacityKw ?? 0);
}
