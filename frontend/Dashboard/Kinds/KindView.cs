using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// The form and the charts of one kind of study. A new kind is one subclass. A kind without one is still solved from a
/// file, and shown by its <see cref="Summary"/>.
/// </summary>
internal abstract class KindView
{
    public static IReadOnlyList<KindView> All { get; } = [.. Subclasses.Of<KindView>().OrderBy(view => view.Case)];

    public abstract Study.KindOneofCase Case { get; }

    /// <summary>The name in URLs, and that of the example.</summary>
    public abstract string Name { get; }

    public abstract Topic Topic { get; }

    /// <summary>What the user wants to know, in their words.</summary>
    public abstract string Question { get; }

    /// <summary>What they give and what they get, in a sentence or two.</summary>
    public abstract string Answer { get; }

    public abstract IReadOnlyList<FormSection> Form { get; }

    /// <summary>False for a kind that needs something stored first, and is reached from there.</summary>
    public virtual bool IsOnHomePage => true;

    public string Title => StudyKind.All.Single(kind => kind.Case == Case).Title;

    /// <summary>Its examples besides the one that its form starts with.</summary>
    public IReadOnlyList<Example> OtherExamples =>
        field ??= [.. Example.All.Where(example => example.Name != Name && example.ToStudy().KindCase == Case)];

    public static KindView? Of(Study study) => All.FirstOrDefault(view => view.Case == study.KindCase);

    public static KindView? Named(string name) => All.FirstOrDefault(view => view.Name == name);

    /// <summary>The example, asking for everything that the result page can show.</summary>
    public virtual Study ExampleStudy() => Example.Named(Name).ToStudy();

    /// <summary>Makes a study from a file ask for what is only needed for display.</summary>
    public virtual void PrepareForDisplay(Study study)
    {
    }

    public abstract IEnumerable<ChartGroup> Charts(Study study, StudyResult result);

    /// <summary>A nearby study that should have an answer, when this one is infeasible.</summary>
    public virtual Remedy? RemedyFor(Study study, StudyResult result) => null;

    /// <summary>The planners that take this result as an input.</summary>
    public virtual IEnumerable<Handover> Handovers(Study study, StudyResult result) => [];

    /// <summary>The day that the control room would operate, if the result is a plan for one.</summary>
    public virtual SessionSetup? DayToControl(Study study, StudyResult result) => null;
}

/// <summary>A changed study, and the words on the button that solves it.</summary>
internal sealed record Remedy(string Label, Study Study)
{
    /// <summary>A round reliability with some room, since at the very limit a solver has one plan to find.</summary>
    public static double JustBelow(double reliability)
    {
        var steps = reliability > 0.99 ? 1000 : 100;
        return Math.Max(0, Math.Floor((reliability * steps) - 0.1)) / steps;
    }
}
