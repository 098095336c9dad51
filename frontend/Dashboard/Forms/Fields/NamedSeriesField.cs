using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Measured series: a column for each, under a row of names that may be left out.</summary>
internal sealed class NamedSeriesField(string path, string label, string help) : TableField(path, label, help)
{
    // Keeps a name such as "2024" from being read as a measurement.
    private const char TextMark = '\'';

    internal override string Read(Study study) => All(study).Count == 0
        ? ""
        : string.Join('\n', Rows(study).Prepend(string.Join('\t', All(study).Select(Heading))));

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        var hasNames = !table.FirstRow.All(IsMeasurement);
        ((RepeatedField<SeasonalSeries>)Target.Open(study)).AddRange(
            table.Columns(hasNames ? 1 : 0, hasGaps: true).Select((values, i) => new SeasonalSeries
            {
                Name = hasNames ? table.FirstRow[i].TrimStart(TextMark) : "",
                Values = { values },
            }));
    }

    internal override string Echo(string text, Study study)
    {
        var gaps = Series(study).Sum(values => values.Count(double.IsNaN));
        return $"{Size(study, "column")}{(gaps > 0 ? $", with {Words.Count(gaps, "missing value")}" : "")}.";
    }

    internal override IEnumerable<RepeatedField<double>> Series(Study study) => All(study).Select(one => one.Values);

    private static bool IsMeasurement(string cell) =>
        cell is "NaN" or "nan" or "#N/A" || (Notation.Point.Read(cell) ?? Notation.Comma.Read(cell)) is not null;

    // A lone heading has no tab beside it, so a comma or a semicolon in it would be taken for the separator.
    private static string Heading(SeasonalSeries series)
    {
        var name = string.Join(' ', series.Name.Split(
            ['\t', '\r', '\n', ',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        return name == "" || IsMeasurement(name) ? TextMark + name : name;
    }

    private RepeatedField<SeasonalSeries> All(Study study) => Target.Get(study) as RepeatedField<SeasonalSeries> ?? [];
}
