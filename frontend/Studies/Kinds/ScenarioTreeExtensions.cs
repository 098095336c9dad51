using EnergyMesh.Trees.V1;

namespace EnergyMesh.Studies;

public static class ScenarioTreeExtensions
{
    /// <summary>The length of a period, with its default.</summary>
    public static double Hours(this ScenarioTreeStudy study) => study.HasPeriodHours ? study.PeriodHours : 1;

    /// <summary>Each series' name, or its place if it has none.</summary>
    public static string[] SeriesLabels(this ScenarioTreeResult result) =>
        [.. result.Series.Select((series, i) => series.Name.Length > 0 ? series.Name : $"Series {i}")];
}
