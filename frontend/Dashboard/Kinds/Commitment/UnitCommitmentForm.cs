using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class UnitCommitmentForm
{
    private const string Root = "unitCommitment";

    public static IReadOnlyList<FormSection> Sections { get; } =
        [Units(), Plants(), Demand(), TreeForm.Section(Root), Solver()];

    private static FormSection Units() => new(
        "Thermal units",
        "Paste a table from a spreadsheet: a row of column names, and then a row for each unit. Leave out the columns "
            + "and cells that do not apply. A pglib-uc file opens as a study file.",
        [
            new RecordsField(
                $"{Root}.units",
                "Units",
                "Columns: name, minMw, maxMw; fixedCostPerHour, costPerMwh and quadraticCostPerMw2Hour, or costCurve "
                    + "(MW:cost, as in 100:2400 300:6500); startCosts (hours off:cost, as in 2:900); minUpHours, "
                    + "minDownHours, mustRun, initiallyOn, initialHours, initialMw, rampUpMwPerHour, "
                    + "rampDownMwPerHour, startLimitMw, stopLimitMw.",
                "unit"),
        ]);

    private static FormSection Plants() => new(
        "Pumped storage",
        "A table like that of the units. A reservoir is measured in the energy that it can generate.",
        [
            new RecordsField(
                $"{Root}.plants",
                "Plants",
                "Columns: name, maxGenerationMw, maxPumpingMw, efficiency, capacityMwh, initialMwh, finalMwh.",
                "plant") { IfEmpty = "no storage" },
        ]);

    private static FormSection Demand() => new(
        "Demand and renewables",
        "One value for each period, or each node of the tree. One number stands for all of them.",
        [
            new SeriesField($"{Root}.demandMw", "Demand", "It is met exactly.") { Unit = "MW", SetsLength = true },
            new SeriesField($"{Root}.reserveMw", "Spinning reserve", "What the running units must have to spare.")
                { Unit = "MW", IfEmpty = "none" },
            new SeriesField($"{Root}.renewableMw", "Renewables on offer", "They cost nothing, and may be curtailed.")
                { Unit = "MW", IfEmpty = "none" },
            new SeriesField($"{Root}.minRenewableMw", "Renewables that must run", "The part that is never curtailed.")
                { Unit = "MW", IfEmpty = "none" },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TimeZoneField(),
            new StartField(),
            new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
        ]);

    private static FormSection Solver() => new("Solver", "The result lists the values chosen for empty fields.",
    [
        new EnumField($"{Root}.method", "Method", "Branch and bound closes any gap, but only on a small study.")
        {
            Options =
            [
                (nameof(CommitmentMethod.Unspecified), "Automatic"),
                (nameof(CommitmentMethod.Lagrangian), "Lagrangian relaxation"),
                (nameof(CommitmentMethod.Milp), "Branch and bound"),
            ],
        },
        new NumberField($"{Root}.gapTolerance", "Gap to reach", "0.01 or 1%.")
            { IsShare = true, IfEmpty = "automatic" },
        new NumberField($"{Root}.timeLimitSeconds", "Time limit", "It then gives the best so far.")
            { Unit = "s", IfEmpty = "automatic" },
        new NumberField($"{Root}.endStateAfterPeriods", "End state after", "Where the next plan will start.")
            { Unit = "periods", IfEmpty = "the last period" },
        new NumberField($"{Root}.seed", "Seed", "The same seed gives the same result.") { IfEmpty = "automatic" },
    ]);
}
