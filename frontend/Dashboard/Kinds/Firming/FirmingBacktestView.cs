using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class FirmingBacktestView : KindView
{
    public override Study.KindOneofCase Case => Study.KindOneofCase.FirmingBacktest;

    public override string Name => "firming-backtest";

    public override Topic Topic => Topic.Choices;

    public override string Question => "Which strategy would have earned the most?";

    public override string Answer =>
        "Give past forecasts and what the plant then generated. Each way of nominating is tried on every day. You "
        + "get a ranking against hindsight, and a map of how wary to be.";

    public override IReadOnlyList<FormSection> Form => FirmingBacktestForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result) =>
        result.FirmingBacktest is { Days.Count: > 0, Strategies.Count: > 0 } backtest
            ?
            [
                new("The strategies", "", [.. BacktestComparisons.Of(backtest)]),
                new("Day by day", "", [.. BacktestDayCharts.Of(backtest)]),
            ]
            : [];
}
