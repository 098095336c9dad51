using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>The size of a study's fan, and the most scenarios that a fan of its shape may have.</summary>
internal readonly record struct FanSize(int Series, int Periods, int Scenarios, int Coefficients)
{
    private const int MaxScenarios = 10_000;

    // So many values keep the tree within its limit of nodes, and the study and its result within one message.
    private const double MaxValues = ScenarioTree.MaxNodes;

    // Selection compares every pair of scenarios, and a draw multiplies by every coefficient in every period.
    private const double MaxComparisons = 1e10;
    private const double MaxDrawingWork = 1e10;

    public int MostScenarios
    {
        get
        {
            var length = (double)Series * Periods;
            double[] limits =
            [
                MaxScenarios,
                MaxValues / length,
                Math.Sqrt(MaxComparisons / length),
                MaxDrawingWork / ((double)Periods * (Coefficients + (Series * Series))),
            ];
            return (int)limits.Min();
        }
    }

    /// <summary>The study must have a source with at least one series and one scenario.</summary>
    public static FanSize Of(ScenarioTreeStudy study) => study.Fan?.Series is [var first, ..] series
        ? new FanSize(series.Count, first.Scenarios[0].Values.Count, first.Scenarios.Count, 0)
        : new FanSize(
            study.Process.Series.Count,
            study.Process.Series[0].Trend.Count,
            study.SampleCount,
            study.Process.Coefficients.Count);
}
