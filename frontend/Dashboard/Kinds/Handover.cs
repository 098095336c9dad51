using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Inputs on their way into another study's form. The rest of that form stays as the user left it.</summary>
/// <param name="Label">The words on the button.</param>
/// <param name="Inputs">A study of the receiving kind, which need have nothing but the inputs.</param>
/// <param name="Paths">The fields to fill, or whole messages such as "hydroWind.wind.speed".</param>
public sealed record Handover(string Label, Study Inputs, params IReadOnlyList<string> Paths)
{
    internal KindView Target => KindView.Of(Inputs)!;
}
