using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>Checks the period, the plant and the contract, which all firming calls share.</summary>
public static class FirmingChecks
{
    public const int MaxPeriods = 1500;

    /// <summary>The list that sets the number of periods.</summary>
    public const string Prices = "contract.pricePerKwh";

    private static readonly Interval Factor = new(0, 1000);
    private static readonly Interval Efficiency = new(0, 1, OpenBelow: true);

    /// <summary>A power or an energy: far beyond any plant, and close enough that no product overflows.</summary>
    public static Interval Amount { get; } = new(0, 1e9);

    public static bool PeriodHours(this Violations violations, double hours) =>
        violations.Number("periodHours", hours, new Interval(0.0166, 24));

    public static void Plant(this Violations violations, FirmingPlant? plant)
    {
        if (violations.Require(plant is not null, "plant", "is missing; it must have a capacityKw."))
        {
            violations.Number("plant.capacityKw", plant!.CapacityKw, Amount with { Lower = 1e-3 });
            if (plant.Battery is { } battery)
            {
                CheckBattery(violations, battery);
            }
        }
    }

    /// <returns>The number of periods.</returns>
    public static int Contract(this Violations violations, FirmingContract? contract, FirmingPlant? plant = null)
    {
        if (contract is null)
        {
            violations.Add("contract", "is missing; it must have prices and a penalty factor.");
            return 0;
        }

        var count = contract.PricePerKwh.Count;
        violations.Require(
            count is > 0 and <= MaxPeriods, Prices, $"has {count} periods; it must have 1 to {MaxPeriods}.");
        violations.Numbers(Prices, contract.PricePerKwh, new Interval(-1e6, 1e6));
        Optional("contract.rampLimitKw", contract.RampLimitKw, new Interval(0, double.PositiveInfinity));
        Optional("contract.minEngagementKw", contract.MinEngagementKw, Amount);
        Optional("contract.maxEngagementKw", contract.MaxEngagementKw, Amount);
        Optional("contract.maxExportKw", contract.MaxExportKw, Amount);
        violations.Number("contract.toleranceKw", contract.ToleranceKw, Amount);
        var previous = CarriedStates.SnapPower(contract.PreviousEngagementKw, plant);
        violations.Number("contract.previousEngagementKw", previous, Amount);
        var hasFactors = contract.HasPenaltyFactor || (contract.HasUnderPenaltyFactor && contract.HasOverPenaltyFactor);
        violations.RequiredNumber("contract.penaltyFactor", hasFactors, contract.PenaltyFactor, Factor);
        violations.Number("contract.underPenaltyFactor", contract.UnderPenaltyFactor, Factor);
        violations.Number("contract.overPenaltyFactor", contract.OverPenaltyFactor, Factor);
        return count;

        void Optional(string field, IReadOnlyList<double> values, Interval allowed)
        {
            if (values.Count > 0)
            {
                violations.Series(field, values, allowed, Prices, count);
            }
        }
    }

    /// <summary>Checks that the least engagement is never above the greatest, which may be the capacity.</summary>
    public static void EngagementLimits(this Violations violations, FirmingPlant? plant, FirmingContract? contract)
    {
        for (var t = 0; plant is not null && t < contract?.MinEngagementKw.Count; t++)
        {
            var least = contract.MinEngagementKw[t];
            var (field, most) = t < contract.MaxEngagementKw.Count
                ? ($"contract.maxEngagementKw[{t}]", contract.MaxEngagementKw[t])
                : ("plant.capacityKw", plant.CapacityKw);
            if (least > most)
            {
                violations.Add($"contract.minEngagementKw[{t}]", $"is {least}, above {field} ({most}).");
                return;
            }
        }
    }

    private static void CheckBattery(Violations violations, Battery battery)
    {
        const string at = "plant.battery.";
        violations.RequiredNumber($"{at}maxChargeKw", battery.HasMaxChargeKw, battery.MaxChargeKw, Amount);
        violations.RequiredNumber($"{at}maxDischargeKw", battery.HasMaxDischargeKw, battery.MaxDischargeKw, Amount);
        violations.Number($"{at}chargeEfficiency", battery.ChargeEfficiency, Efficiency);
        violations.Number($"{at}dischargeEfficiency", battery.DischargeEfficiency, Efficiency);
        violations.Number($"{at}wearCostPerKwh", battery.WearCostPerKwh, new Interval(0, 1e6));
        var band = battery.Band();
        if (violations.Number($"{at}capacityKwh", battery.CapacityKwh, Amount)
            && violations.Number($"{at}minKwh", battery.MinKwh, band with { Lower = 0, LowerField = null }))
        {
            violations.State($"{at}initialKwh", battery.HasInitialKwh ? battery.InitialKwh : band.Lower, band);
            violations.State($"{at}finalKwh", battery.HasFinalKwh ? battery.FinalKwh : band.Lower, band);
        }
    }
}
