using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The inputs of the <c>AutoregressiveProcess</c> at a path, which a seasonal fit can fill.</summary>
internal static class ProcessForm
{
    private const int MostSeries = 100;

    public static Field[] Fields(
        string path, Func<string, Field> nameAt, Func<StudyDraft, bool> shownIf, bool isOptional = false) =>
    [
        new ItemsField($"{path}.series", "Series", "Trend + scale × residual.", MostSeries, at => Series(at, nameAt))
            { Noun = "series", ShownIf = shownIf },
        new ListField($"{path}.coefficients", "Coefficients", "A square matrix for each lag, row by row.")
            { IfEmpty = "independent periods", ShownIf = shownIf },
        new ListField($"{path}.innovationCovariance", "Covariance", "Of the innovations, row by row.")
            { IfEmpty = isOptional ? "needed with a series" : null, ShownIf = shownIf },
    ];

    private static Field[] Series(string path, Func<string, Field> nameAt) =>
    [
        nameAt(path),
        new SeriesField($"{path}.trend", "Trend", "One value for each period.") { SetsLength = true },
        new SeriesField($"{path}.scale", "Scale", "The size of a residual of 1.") { IfEmpty = "1" },
        new ListField($"{path}.lastResiduals", "Last residuals", "One for each lag, oldest first.") { IfEmpty = "0" },
    ];
}
