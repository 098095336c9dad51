using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A quantile forecast: a column for each level, under a heading that gives the level.</summary>
internal sealed partial class QuantilesField(string path, string label, string help) : TableField(path, label, help)
{
    /// <summary>Whether NaN may stand for a missing value.</summary>
    public bool HasGaps { get; init; }

    internal override string Read(Study study) => Quantiles(study) is { Count: > 0 } quantiles
        ? string.Join('\n', Rows(study).Prepend(string.Join('\t', quantiles.Select(one => Heading(one.Level)))))
        : "";

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        double[] levels = [.. table.FirstRow.Select(Level)];
        ((RepeatedField<Quantile>)Target.Open(study)).AddRange(levels.Zip(
            table.Columns(firstRow: 1, HasGaps),
            (level, values) => new Quantile { Level = level, ValuesKw = { values } }));
    }

    internal override string Echo(string text, Study study) =>
        $"{Size(study, "level")}, from {Words.Percent(Quantiles(study).Min(one => one.Level))} "
        + $"to {Words.Percent(Quantiles(study).Max(one => one.Level))}.";

    internal override IEnumerable<RepeatedField<double>> Series(Study study) =>
        Quantiles(study).Select(quantile => quantile.ValuesKw);

    // A percentage only where it reads back as the very same number.
    private static string Heading(double level) =>
        Math.Round(100 * level) / 100 == level ? $"{Math.Round(100 * level)}%" : NumberText.Format(level);

    // "P90" is refused: to some it is the 90% quantile, and to others the value that is exceeded 90% of the time.
    private static double Level(string heading, int column)
    {
        var parts = LevelText().Match(heading).Groups;
        var digits = parts["number"].Value.Replace(',', '.');
        var isPercent = parts["percent"].Success || (parts["q"].Success && !digits.Contains('.'));
        return Notation.Point.Read(isPercent ? $"{digits}e-2" : digits) is > 0 and < 1 and var level
            ? level
            : throw new InvalidInputException(
                "",
                $"has \"{Violations.Excerpt(heading)}\" above column {column + 1}. The first row must give each "
                    + "column's level, the chance of less, such as 10%, 0.1 or q10.");
    }

    [GeneratedRegex(@"^(?<q>[qQ])?(?<number>[0-9.,]+)\s*(?<percent>%)?$")]
    private static partial Regex LevelText();

    private RepeatedField<Quantile> Quantiles(Study study) => Target.Get(study) as RepeatedField<Quantile> ?? [];
}
