using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>A result of any kind, as people read it.</summary>
/// <param name="Headline">The decision and its risk, in a sentence or two.</param>
/// <param name="Figures">The few numbers that matter most. Empty when the study is infeasible.</param>
/// <param name="Tables">The details, the main table first. None is empty.</param>
/// <param name="Report">How the result was reached.</param>
public sealed record Summary(string Headline, IReadOnlyList<Figure> Figures, IReadOnlyList<Table> Tables, Report Report)
{
    /// <exception cref="NotSupportedException">The study is of a kind that this version does not know.</exception>
    public static Summary Of(Study study, StudyResult result) =>
        StudyKind.Of(study)?.Summarize(study, result)
            ?? throw new NotSupportedException("This version of EnergyMesh does not know the study's kind.");
}

/// <summary>One key number.</summary>
/// <param name="Label">What it is.</param>
/// <param name="Value">The number, rounded, with its unit.</param>
/// <param name="Note">Its accuracy or its context. May be empty.</param>
public sealed record Figure(string Label, string Value, string Note = "");
