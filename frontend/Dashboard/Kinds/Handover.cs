using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Inputs on their way into another study's form. The rest of that form keeps its meaning.</summary>
/// <param name="Label">The words on the button.</param>
/// <param name="Inputs">A study of the receiving kind, which need have nothing but the inputs.</param>
/// <param name="Paths">The fields to fill, or whole messages such as "hydroWind.wind.speed".</param>
public sealed record Handover(string Label, Study Inputs, params IReadOnlyList<string> Paths)
{
    /// <summary>What the user has yet to do in the form.</summary>
    internal string Advice { get; init; } = "The rest is as it was, so check that it describes your plant.";

    /// <summary>The names of the result's series that the form has no place for.</summary>
    internal IReadOnlyList<string> UnusedSeries { get; init; } = [];

    internal KindView Target => KindView.Of(Inputs)!;

    /// <summary>Fills the form, converts its other fields to the new period, and leaves a notice of both.</summary>
    internal void Fill(StudyDraft draft)
    {
        var period = Paths.Where(path => path.Split('.') is [_, "periodHours"]).Select(draft.FieldAt).FirstOrDefault();
        var before = Hours();
        var own = new OwnEntries(draft, Target.ExampleStudy());
        var filled = draft.Receive(Inputs, Paths);

        // The example's name describes its series.
        if (filled.Exists(field => field.IsList) && draft["name"] == Target.ExampleStudy().Name)
        {
            draft["name"] = "";
        }

        draft.Notice = $"Filled in: {Labels(filled.Where(field => draft.IsHeld(field) || draft[field.Path] != ""))}. ";
        draft.Notice += string.Concat(own.Losses(except: []).Select(loss => $"{loss} "));
        if (before > 0 && Hours() is > 0 and var after && after != before)
        {
            var converted = draft.Convert(new PeriodChange(before / after), except: filled);
            draft.Notice += Labels(converted) is { Length: > 0 } labels
                ? $"Converted from periods of {Clocks.Length(before)} to {Clocks.Length(after)}: {labels}. "
                : "";
        }

        if (UnusedSeries.Count > 0)
        {
            var names = UnusedSeries.Select(name => $"“{Violations.Excerpt(name)}”");
            draft.Notice += $"Not taken: the series {string.Join(", ", names)}. ";
        }

        draft.Notice += Advice;

        double Hours() => period is null ? 0 : new FieldPath(period.Path).Get(draft.Part([period])) as double? ?? 0;

        string Labels(IEnumerable<Field> fields) => Field.Labels(draft.ShownFields.Intersect(fields));
    }
}
