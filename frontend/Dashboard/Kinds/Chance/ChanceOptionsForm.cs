using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The inputs of the <c>ChanceOptions</c> at a path.</summary>
internal static class ChanceOptionsForm
{
    public static ChanceMethod[] GaussianMethods { get; } =
    [
        ChanceMethod.Hyperplanes, ChanceMethod.Sqp, ChanceMethod.ExpectedValue, ChanceMethod.Individual,
        ChanceMethod.Bonferroni, ChanceMethod.Ellipsoid, ChanceMethod.MaxReliability,
    ];

    public static FormSection Section(string path, params ChanceMethod[] offered) =>
        Section(path, offered, (_, _) => true);

    /// <param name="path">The path of the options.</param>
    /// <param name="offered">The methods of the model.</param>
    /// <param name="suits">Whether one of them suits what the rest of the form says of the uncertainty.</param>
    public static FormSection Section(string path, ChanceMethod[] offered, Func<ChanceMethod, StudyDraft, bool> suits)
    {
        const string Knapsack = nameof(ChanceMethod.RobustKnapsack);
        var method = new EnumField($"{path}.method", "Method", "Automatic keeps the promise for all rows together.")
        {
            Options = [.. offered.Prepend(ChanceMethod.Unspecified).Select(Option)],
            Suits = Suits,
        };
        var compare = new EnumsField($"{path}.compare", "Compare with", "Each is solved and simulated as well.")
        {
            Options = [.. offered.Select(Option)],
            Suits = Suits,
        };
        return new FormSection("Solver", "The result lists the values chosen for empty fields.",
        [
            method,
            compare,
            new NumberField($"{path}.relativeGap", "Gap to reach", "0.001 or 0.1%.")
                { IsShare = true, IfEmpty = "0.1%" },
            new NumberField($"{path}.timeLimitSeconds", "Time limit", "It then gives the best so far.")
                { Unit = "s", IfEmpty = "300" },
            new NumberField($"{path}.simulationCount", "Simulated outcomes", "They check each plan.")
                { IfEmpty = "100,000" },
            new NumberField($"{path}.seed", "Seed", "The same seed gives the same result.") { IfEmpty = "1" },
            new NumberField($"{path}.budget", "Budget", "How many quantities of a row are at their worst at once.")
            {
                IfEmpty = "automatic",
                ShownIf = draft => draft[method.Path] == Knapsack || compare.Has(Knapsack, draft),
            },
        ]);

        bool Suits(string value, StudyDraft draft) =>
            value == nameof(ChanceMethod.Unspecified) || suits(Enum.Parse<ChanceMethod>(value), draft);
    }

    private static (string, string) Option(ChanceMethod method) => ($"{method}", ChanceWords.Name(method));
}
