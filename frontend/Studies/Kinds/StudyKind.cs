using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>What the front ends know about one kind of study. A new kind is one subclass.</summary>
public abstract class StudyKind
{
    private protected StudyKind(Study.KindOneofCase kind, string title)
    {
        Case = kind;
        Title = title;
    }

    public static IReadOnlyList<StudyKind> All { get; } = [.. Subclasses.Of<StudyKind>().OrderBy(kind => kind.Case)];

    public Study.KindOneofCase Case { get; }

    /// <summary>The key in a study file and in <see cref="Run.Kind"/>, such as "hydroWind".</summary>
    public string Key => Study.Descriptor.FindFieldByNumber((int)Case).JsonName;

    /// <summary>What people call it, such as "Hydro-wind plan".</summary>
    public string Title { get; }

    /// <summary>The study's kind, or null if it has none that this version knows.</summary>
    public static StudyKind? Of(Study study) => All.FirstOrDefault(kind => kind.Case == study.KindCase);

    internal abstract Summary Summarize(Study study, StudyResult result);
}
