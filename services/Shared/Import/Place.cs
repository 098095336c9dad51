using System.Text.Json;

namespace EnergyMesh.Import;

/// <summary>Where the user is, so that advice spells an option as it is spelt there.</summary>
public enum Place
{
    Json,
    CommandLine,
    Form,
}

public static class PlaceExtensions
{
    /// <summary>An option by its JSON name, such as timeZone, as a key, a flag or a label.</summary>
    public static string Spell(this Place place, string option)
    {
        var flag = JsonNamingPolicy.KebabCaseLower.ConvertName(option);
        return place switch
        {
            Place.CommandLine => $"--{flag}",
            Place.Form => char.ToUpperInvariant(flag[0]) + flag[1..].Replace('-', ' '),
            _ => option,
        };
    }

    /// <summary>The start of a sentence that asks for an option with one of these values.</summary>
    public static string Ask(this Place place, string option, params object[] values)
    {
        var choices = string.Join(" or ", values.Select(Show));
        return place switch
        {
            Place.CommandLine => $"Give {place.Spell(option)} {choices}".TrimEnd(),
            Place.Form => $"Set \"{place.Spell(option)}\"" + (values.Length == 0 ? "" : $" to {choices}"),
            _ => $"Give \"{option}\"" + (values.Length == 0 ? "" : $": {choices}"),
        };

        string Show(object value) => value switch
        {
            bool flag when place == Place.Form => flag ? "Yes" : "No",
            bool flag => flag ? "true" : "false",
            string text when place == Place.Json || (place == Place.CommandLine && text.Contains(' ')) => $"\"{text}\"",
            _ => $"{value}",
        };
    }
}
