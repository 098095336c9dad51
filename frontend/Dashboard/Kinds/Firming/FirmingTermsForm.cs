using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The plant and the contract, which a plan and a backtest share.</summary>
internal static class FirmingTermsForm
{
    public static FormSection Plant(string root)
    {
        var battery = $"{root}.plant.battery";
        return new("Plant and battery", "The plant can curtail, and never draws from the grid.",
        [
            new NumberField($"{root}.plant.capacityKw", "Installed capacity", "A forecast above it is cut to it.")
                { Unit = "kW" },
            new SwitchField(battery, "Battery", "It makes up for errors, and moves energy to the best price."),
            Number("capacityKwh", "Battery capacity", "The most that it stores.", "kWh"),
            Number("maxChargeKw", "Charging limit", "The most power into it.", "kW"),
            Number("maxDischargeKw", "Discharging limit", "The most power out of it.", "kW"),
            Efficiency("chargeEfficiency", "Charging efficiency"),
            Efficiency("dischargeEfficiency", "Discharging efficiency"),
            Number("initialKwh", "Initial charge", "Before the first period.", "kWh", "the least charge"),
            Number("finalKwh", "Final charge", "Energy to leave for the day after.", "kWh", "the least charge"),
            Number("minKwh", "Least charge", "At the end of any period.", "kWh", "0"),
            Number("wearCostPerKwh", "Wear cost", "For each kWh that it delivers.", "per kWh", "0"),
        ]);

        NumberField Number(string name, string label, string help, string unit, string? ifEmpty = null) =>
            new($"{battery}.{name}", label, help) { Unit = unit, IfEmpty = ifEmpty, ShownIf = HasBattery };

        NumberField Efficiency(string name, string label) =>
            new($"{battery}.{name}", label, "Such as 0.95 or 95%.") { IsShare = true, ShownIf = HasBattery };

        bool HasBattery(StudyDraft draft) => draft[battery] == SwitchField.On;
    }

    public static FormSection Payment(string root, string help, bool pricesSetLength) => new("Price and penalty", help,
    [
        new SeriesField($"{root}.contract.pricePerKwh", "Price", "It may be negative.")
            { Unit = "per kWh", SetsLength = pricesSetLength },
        new NumberField($"{root}.contract.toleranceKw", "Tolerance", "A miss up to this size is free.")
            { Unit = "kW", IfEmpty = "0" },
        new NumberField($"{root}.contract.penaltyFactor", "Penalty factor", "A missed kWh costs this times the price.")
            { IfEmpty = "the two below" },
        new NumberField($"{root}.contract.underPenaltyFactor", "Factor for too little", "If the two directions differ.")
            { IfEmpty = "the penalty factor" },
        new NumberField($"{root}.contract.overPenaltyFactor", "Factor for too much", "If the two directions differ.")
            { IfEmpty = "the penalty factor" },
    ]);

    public static FormSection Limits(string root) => new("Grid limits", "The engagement is the output you nominate.",
    [
        new SeriesField($"{root}.contract.rampLimitKw", "Ramp limit", "The engagement's change from the period before.")
            { Unit = "kW", IfEmpty = "no limit", IsPerPeriod = true },
        new SeriesField($"{root}.contract.minEngagementKw", "Least engagement", "") { Unit = "kW", IfEmpty = "0" },
        new SeriesField($"{root}.contract.maxEngagementKw", "Greatest engagement", "")
            { Unit = "kW", IfEmpty = "the installed capacity" },
        new SeriesField($"{root}.contract.maxExportKw", "Greatest export", "")
            { Unit = "kW", IfEmpty = "the installed capacity" },
        new NumberField($"{root}.contract.previousEngagementKw", "Last engagement", "The first ramp starts from it.")
            { Unit = "kW", IfEmpty = "a free start" },
    ]);
}
