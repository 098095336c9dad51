using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The choice of planner and its options, in a plan or in one strategy of a backtest.</summary>
/// <param name="root">The path of the message that has the planner.</param>
internal sealed class PlannerForm(string root)
{
    private const string Deterministic = "deterministic";
    private const string Robust = "robust";
    private const string Expected = "expectedProfit";

    public IEnumerable<Field> Choices() =>
    [
        new CaseField(root, "Planner", "Trust one path, guard against the worst, or earn the most on average.")
        {
            Options = [(Deterministic, "Deterministic"), (Robust, "Robust"), (Expected, "Expected profit")],
            IsKey = true,
        },
        .. OnePath($"{root}.{Deterministic}"),
        .. WorstCase($"{root}.{Robust}"),
        new NumberField($"{root}.{Expected}.cvarWeight", "Weight of bad days", "0 counts only the mean, 1 only CVaR.")
            { IsShare = true, IfEmpty = "0", ShownIf = Uses(Expected) },
        new NumberField($"{root}.{Expected}.cvarTail", "Share of bad days", "CVaR is the mean of this worst share.")
            { IsShare = true, IfEmpty = "10%", ShownIf = Uses(Expected) },
        new NumberField($"{root}.{Expected}.scenarioCount", "Scenarios to draw", "They come from the quantiles.")
            { IfEmpty = "automatic", ShownIf = Uses(Expected) },
        new NumberField($"{root}.{Expected}.seed", "Seed", "The same seed draws the same scenarios.")
            { IfEmpty = "automatic", ShownIf = Uses(Expected) },
    ];

    public Field Scenarios() => new ScenariosField(
        $"{root}.{Expected}.scenarios",
        "Your own scenarios",
        "One column for each. A first row such as 25% or w=2 gives their weights.")
    {
        Unit = "kW",
        IfEmpty = "drawn from the quantiles",
        ShownIf = Uses(Expected),
    };

    public IEnumerable<Field> Solver() =>
    [
        new EnumField($"{root}.{Robust}.algorithm", "Algorithm", "Both reach the same worst-case profit.")
        {
            Options =
            [
                (nameof(RobustAlgorithm.Unspecified), "Column-and-constraint generation"),
                (nameof(RobustAlgorithm.Benders), "Benders cuts"),
            ],
            ShownIf = Uses(Robust),
        },
        new EnumField($"{root}.{Robust}.worstCaseSearch", "Worst-case search", "The big-M program is far slower.")
        {
            Options = [(nameof(WorstCaseSearch.Unspecified), "Exact"), (nameof(WorstCaseSearch.BigM), "Big-M program")],
            ShownIf = Uses(Robust),
        },
        new NumberField($"{root}.{Robust}.relativeGap", "Relative gap", "Stop when the bounds differ by this share.")
            { IsShare = true, IfEmpty = "automatic", ShownIf = Uses(Robust) },
        new NumberField($"{root}.{Robust}.absoluteGap", "Gap", "Stop when the bounds are this close, in money.")
            { IfEmpty = "none", ShownIf = Uses(Robust) },
        new NumberField($"{root}.{Robust}.timeLimitSeconds", "Time limit", "Then the best plan so far is taken.")
            { Unit = "s", IfEmpty = "automatic", ShownIf = Uses(Robust) },
    ];

    private static NumberField Depth(string planner, NumberCaseField choice) =>
        new($"{planner}.quantileDepth", "Quantile depth", "From 0 to 1; less is warier. Needs the levels 10% to 50%.")
        { IsShare = true, ShownIf = draft => choice.Is("quantileDepth", draft) };

    private Field[] OnePath(string planner)
    {
        var path = new NumberCaseField(planner, "path", "Path to trust", "A low quantile leaves a margin.")
        {
            Options =
            [
                (NumberCaseField.None, "The point forecast"),
                ("quantile", "One quantile"),
                ("quantileDepth", "A quantile for each period"),
                ("blendedQuantile", "A quantile blended with the point forecast"),
            ],
            ShownIf = Uses(Deterministic),
        };
        return
        [
            path,
            new NumberField($"{planner}.quantile", "Quantile", "One of the forecast's levels, such as 30%.")
                { IsShare = true, ShownIf = draft => path.Is("quantile", draft) },
            Depth(planner, path),
            new NumberField($"{planner}.blendedQuantile", "Blended quantile", "Any level within the forecast's.")
                { IsShare = true, ShownIf = draft => path.Is("blendedQuantile", draft) },
        ];
    }

    private Field[] WorstCase(string planner)
    {
        var low = new NumberCaseField(planner, "lowPath", "How low it may fall", "From the median, in a bad period.")
        {
            Options = [("quantile", "To one quantile"), ("quantileDepth", "To a quantile for each period")],
            ShownIf = Uses(Robust),
        };
        var often = new NumberCaseField(planner, "lowPeriods", "How often it may fall", "More is safer.")
        {
            Options = [("budget", "In a number of periods"), ("budgetDepth", "As often as the forecast is wide")],
            ShownIf = Uses(Robust),
        };
        return
        [
            low,
            new NumberField($"{planner}.quantile", "Low quantile", "One of the forecast's levels, up to 50%.")
                { IsShare = true, IfEmpty = "20%", ShownIf = draft => low.Is("quantile", draft) },
            Depth(planner, low),
            often,
            new NumberField($"{planner}.budget", "Budget", "The most periods that are low.")
                { Unit = "periods", IfEmpty = "a quarter of them", ShownIf = draft => often.Is("budget", draft) },
            new NumberField(
                $"{planner}.budgetDepth",
                "Budget depth",
                "Counts the periods whose median is this share of capacity above the 10% quantile.")
                { IsShare = true, ShownIf = draft => often.Is("budgetDepth", draft) },
        ];
    }

    private Func<StudyDraft, bool> Uses(string planner) => draft => draft[root] == planner;
}
