using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class HydroValleyForm
{
    private const string Root = "hydroValley";
    private const int MostReservoirs = 30;

    public static IReadOnlyList<FormSection> Sections { get; } =
    [
        Promise(),
        Reservoirs(),
        Machines(),
        Inflows(),
        ChanceOptionsForm.Section($"{Root}.options", ChanceOptionsForm.GaussianMethods),
    ];

    private static FormSection Promise() => new("Promise and prices", "The prices set the number of periods.",
    [
        new NumberField($"{Root}.reliability", "Reliability", "That all levels keep their limits: 0.8 or 80%.")
            { IsShare = true, IfEmpty = "needed with a random inflow" },
        new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
        new SeriesField($"{Root}.pricePerMwh", "Price", "It may be negative.") { Unit = "per MWh", SetsLength = true },
        new TimeZoneField(),
        new StartField(),
        new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
        new NumberField($"{Root}.levelPathCount", "Paths to draw", "Simulated levels, for the charts.")
            { IfEmpty = "none" },
    ]);

    private static FormSection Reservoirs() => new(
        "Reservoirs",
        "Each sends its water to one reservoir below it, or out of the valley. One number stands for all periods.",
        [
            new ItemsField($"{Root}.reservoirs", "Reservoirs", "In any order.", MostReservoirs, Reservoir)
                { Noun = "reservoir" },
        ]);

    private static Field[] Reservoir(string path) =>
    [
        new TextField($"{path}.name", "Reservoir name", "Turbines and pumps name it."),
        new NumberField($"{path}.initialVolumeM3", "Initial volume", "At the start of the plan.") { Unit = "m³" },
        new SeriesField($"{path}.minVolumeM3", "Least volume", "At the end of each period.")
            { Unit = "m³", IfEmpty = "0" },
        new SeriesField($"{path}.maxVolumeM3", "Greatest volume", "At the end of each period.") { Unit = "m³" },
        new TextField($"{path}.downstream", "Flows into", "The name of a reservoir.") { IfEmpty = "out of the valley" },
        new NumberField($"{path}.delayHours", "Delay", "Until the water gets there.") { Unit = "h", IfEmpty = "0" },
        new ListField($"{path}.recentReleaseM3PerS", "Recent release", "Still on its way: by period, oldest first.")
            { Unit = "m³/s", IfEmpty = "0" },
        new TextField($"{path}.inflowSeries", "Random inflow", "The name of a series below.") { IfEmpty = "none" },
        new NumberField($"{path}.inflowFactor", "Multiple of that series", "Its share of the catchment.")
            { IfEmpty = "1", IsShare = true },
        new SeriesField($"{path}.inflowM3PerS", "Certain inflow", "Negative where water is drawn off.")
            { Unit = "m³/s", IfEmpty = "0" },
        new NumberField($"{path}.maxSpillM3PerS", "Most spill", "What may pass the turbines.")
            { Unit = "m³/s", IfEmpty = "no spill" },
        new RecordsField(
            $"{path}.waterValues",
            "Water values",
            "Columns: aboveM3, valuePerM3. What the water left at the end is worth, by rising volume.",
            "value") { IfEmpty = "worth nothing" },
    ];

    private static FormSection Machines() => new(
        "Turbines and pumps",
        "A row of column names, and then a row for each machine. Paste it from a spreadsheet, or type semicolons "
            + "between the cells.",
        [
            new RecordsField(
                $"{Root}.turbines",
                "Turbines",
                "Columns: name, reservoir, curve (m³/s:MW up to full load, as in 12:15 20:23.6).",
                "turbine") { IfEmpty = "no turbines" },
            new RecordsField($"{Root}.pumps", "Pumps", "Columns: name, from, to, maxFlowM3PerS, maxPowerMw.", "pump")
                { IfEmpty = "no pumps" },
        ]);

    private static FormSection Inflows() => new(
        "Random inflows",
        "An autoregression from the start of the plan. A seasonal fit of their history fills this in. Leave it "
            + "empty if all inflows are certain.",
        [
            new EnumField($"{Root}.inflows.unit", "Unit of the series", "A volume is that of one of their periods.")
            {
                Options =
                [
                    (nameof(InflowUnit.Unspecified), "m³/s"),
                    (nameof(InflowUnit.M3PerHour), "m³/h"),
                    (nameof(InflowUnit.M3), "m³"),
                    (nameof(InflowUnit.Hm3), "hm³"),
                    (nameof(InflowUnit.CubicFeetPerS), "ft³/s"),
                    (nameof(InflowUnit.ThousandAcreFeet), "1,000 acre-feet"),
                ],
            },
            new NumberField($"{Root}.inflows.periodHours", "Their period length", "24 for daily inflows.")
                { Unit = "h", IfEmpty = "that of the plan" },
            .. ProcessForm.Fields(
                $"{Root}.inflows.process",
                path => new TextField($"{path}.name", "Series name", "A reservoir takes it by this name."),
                shownIf: _ => true,
                isOptional: true),
        ]);
}
