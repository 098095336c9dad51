using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>A file of <c>examples/</c>, built into the program.</summary>
/// <param name="Name">The file's name without its extension, such as "hydro-wind".</param>
/// <param name="Text">Its content, comments included.</param>
public sealed record Example(string Name, string Text)
{
    /// <summary>Every example, by name.</summary>
    public static IReadOnlyList<Example> All { get; } =
        [.. typeof(Example).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).Select(Load)];

    /// <exception cref="InvalidInputException">There is none of that name. The message suggests one.</exception>
    public static Example Named(string name) =>
        All.FirstOrDefault(example => example.Name == name) ?? throw new InvalidInputException(
            "",
            $"There is no example \"{Violations.Excerpt(name)}\". "
                + Spelling.Suggest(name, [.. All.Select(example => example.Name)]));

    /// <summary>A fresh copy, which the caller may change.</summary>
    public Study ToStudy() => MessageJson.Parse<Study>(Text);

    private static Example Load(string name)
    {
        using var reader = new StreamReader(typeof(Example).Assembly.GetManifestResourceStream(name)!);
        return new Example(name, reader.ReadToEnd());
    }
}
