using Fastenshtein;

namespace EnergyMesh.Contracts;

public static class Spelling
{
    /// <summary>A sentence that offers the nearest known name, or all of them if none is near.</summary>
    public static string Suggest(string given, IReadOnlyList<string> known)
    {
        var wanted = Violations.Excerpt(given).ToUpperInvariant();
        var nearest = known
            .Select(name => (Name: name, Distance: Distance(wanted, name.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= Math.Max(2, wanted.Length / 3))
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
        return nearest is null ? $"Known names: {string.Join(", ", known)}." : $"Did you mean {nearest}?";
    }

    // Leaving off the unit, as in "price" for "pricePerMwh", counts as a small slip.
    private static int Distance(string given, string name) => Math.Min(
        Levenshtein.Distance(given, name),
        given.Length >= 4 && name.StartsWith(given, StringComparison.Ordinal) ? 2 : int.MaxValue);
}
