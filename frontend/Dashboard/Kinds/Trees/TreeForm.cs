using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The inputs that every study on a tree shares.</summary>
internal static class TreeForm
{
    /// <summary>The tree of the study at a path, such as "pumpedStorage".</summary>
    public static FormSection Section(string study) => new(
        "Scenario tree",
        "Leave it empty for one scenario. To get a tree from scenarios or a fitted model, solve a scenario tree "
            + "first, and send its result here.",
        [
            new ParentsField($"{study}.tree.parent", "Parents", "Each node's parent, counted from 0. The root has -1.")
                { IfEmpty = "one scenario" },
            new NodeListField($"{study}.tree.probability", "Probabilities", "Of reaching each node from the root.")
                { IfEmpty = "one scenario", AreShares = true },
        ]);

    /// <summary>The storage plant at a path. The first field is its name.</summary>
    public static IReadOnlyList<Field> Plant(string path) =>
    [
        new TextField($"{path}.name", "Plant name", "A label.") { IfEmpty = "no name" },
        new NumberField($"{path}.maxGenerationMw", "Turbine limit", "The most that it generates.") { Unit = "MW" },
        new NumberField($"{path}.maxPumpingMw", "Pump limit", "The most that it draws.") { Unit = "MW" },
        new NumberField($"{path}.efficiency", "Efficiency", "Of the round trip: 0.75 or 75%.") { IsShare = true },
        new NumberField($"{path}.capacityMwh", "Capacity", "What the full reservoir can generate.") { Unit = "MWh" },
        new NumberField($"{path}.initialMwh", "Initial level", "Before the first period.") { Unit = "MWh" },
        new NumberField($"{path}.finalMwh", "Final level", "After the last, in every scenario.")
            { Unit = "MWh", IfEmpty = "the initial level" },
    ];
}
