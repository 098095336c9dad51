using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list with one value for each period. As in a study file, one number stands for all of them.</summary>
internal sealed class SeriesField(string path, string label, string help) : ListField(path, label, help)
{
    /// <summary>One series of a form is always shown in full, or a study of constants would lose its length.</summary>
    public bool SetsLength { get; init; }

    /// <summary>Whether a value grows with the length of its period, as the most that may change in one does.</summary>
    public bool IsPerPeriod { get; init; }

    /// <summary>
    /// Repeats each single number to the length of the longest series that shares its periods. If none does, the
    /// longest of all sets the length.
    /// </summary>
    public static void Stretch(IEnumerable<Field> fields, Study study)
    {
        var scopes = fields.SelectMany(field => field.Series(study), (field, values) => (field.PeriodScope, values))
            .ToLookup(series => series.PeriodScope, series => series.values);
        var longest = scopes.SelectMany(scope => scope).Select(values => values.Count).DefaultIfEmpty().Max();
        foreach (var scope in scopes)
        {
            var length = scope.Max(values => values.Count) is > 1 and var own ? own : longest;
            foreach (var constant in scope.Where(values => values.Count == 1))
            {
                constant.AddRange(Enumerable.Repeat(constant[0], length - 1));
            }
        }
    }

    internal override string Read(Study study) => !SetsLength && Values(study).Distinct().ToList() is [var constant]
        ? NumberText.Format(constant)
        : base.Read(study);

    internal override string Echo(string text, Study study) => Values(study) is [var constant]
        ? $"{NumberText.Format(constant)} in every period."
        : base.Echo(text, study);

    internal override IEnumerable<RepeatedField<double>> Series(Study study) => [Values(study)];
}
