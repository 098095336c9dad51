using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Weather forecasts: a column for each variable, under its name. NaN marks a missing value.</summary>
internal sealed class WeatherField(string path, string label, string help) : TableField(path, label, help)
{
    internal override string Read(Study study) => Variables(study) is { Count: > 0 } variables
        ? string.Join('\n', Rows(study).Prepend(string.Join('\t', variables.Select(variable => variable.Name))))
        : "";

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        if (table.FirstRow.FirstOrDefault(IsNumber) is { } number)
        {
            throw new InvalidInputException(
                "", $"has \"{Violations.Excerpt(number)}\" in its first row, which must name each column.");
        }

        ((RepeatedField<WeatherSeries>)Target.Open(study)).AddRange(table.FirstRow.Zip(
            table.Columns(firstRow: 1, hasGaps: true),
            (name, values) => new WeatherSeries { Name = name, Values = { values } }));
    }

    internal override string Echo(string text, Study study) => $"{Size(study, "variable")}.";

    internal override IEnumerable<RepeatedField<double>> Series(Study study) =>
        Variables(study).Select(variable => variable.Values);

    private static bool IsNumber(string cell) => (Notation.Point.Read(cell) ?? Notation.Comma.Read(cell)) is not null;

    private RepeatedField<WeatherSeries> Variables(Study study) =>
        Target.Get(study) as RepeatedField<WeatherSeries> ?? [];
}
