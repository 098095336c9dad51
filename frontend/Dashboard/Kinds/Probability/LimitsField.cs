using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// One side of a rectangle, in which a limit may be infinite. One number stands for every component or row, so the
/// distribution and the rows come first in the form.
/// </summary>
internal sealed class LimitsField(string path, string label, string help) : ListField(path, label, help)
{
    internal override string Read(Study study) => Values(study).Distinct().ToList() is [var constant]
        ? Format(constant)
        : string.Join("; ", Values(study).Select(Format));

    internal override void Write(string text, Study study)
    {
        var cells = PastedCells.Split(text);
        var numbers = NumberText.Read([.. cells.Select(cell => NumberText.Infinite(cell) is null ? cell : "0")]);
        var limits = cells.Zip(numbers, (cell, number) => NumberText.Infinite(cell) ?? number).ToList();
        var list = (RepeatedField<double>)Target.Open(study);
        list.AddRange(limits is [var constant] ? Enumerable.Repeat(constant, Count(study)) : limits);
    }

    internal override string Echo(string text, Study study) => Values(study) is [var constant]
        ? $"{Format(constant)} for all."
        : $"{Words.Count(Values(study).Count, "limit")}.";

    private static int Count(Study study)
    {
        var (rows, x) = (study.RectangleProbability.Rows, study.RectangleProbability.Distribution ?? new());
        var ofCovariance = x.Markov?.StandardDeviations.Count ?? (int)Math.Sqrt(x.Dense?.Values.Count ?? 0);
        return rows.Count > 0 ? rows.Count : Math.Max(1, Math.Max(x.Mean.Count, ofCovariance));
    }

    private static string Format(double limit) =>
        double.IsInfinity(limit) ? limit > 0 ? "inf" : "-inf" : NumberText.Format(limit);
}
