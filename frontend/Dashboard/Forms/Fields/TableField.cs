using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Several series side by side, as a spreadsheet has them: one row for each period.</summary>
internal abstract class TableField(string path, string label, string help) : Field(path, label, help)
{
    internal override string Part(long[] positions) =>
        positions is [var column, var period] ? $"column {column}, period {period}" : $"column {positions[0]}";

    // Columns of unequal length leave gaps, which are then refused by their place.
    protected IEnumerable<string> Rows(Study study)
    {
        var columns = Series(study).ToList();
        return Enumerable.Range(0, PeriodCount(study)).Select(period => string.Join(
            '\t', columns.Select(values => period < values.Count ? NumberText.Format(values[period]) : "")));
    }

    protected string Size(Study study, string noun) =>
        $"{Words.Count(Series(study).Count(), noun)} over {Words.Count(PeriodCount(study), "period")}";

    private int PeriodCount(Study study) => Series(study).Select(values => values.Count).DefaultIfEmpty().Max();
}
