using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>What every step of reading one table shares: the user's options, and the notes for the user.</summary>
internal sealed class Reading(TableOptions options, Place place, CancellationToken cancellation)
{
    public TableOptions Options => options;

    public Place Place => place;

    public CancellationToken Cancellation => cancellation;

    public List<string> Notes { get; } = [];

    public static InvalidInputException Refusal(string cause) => new("", cause);

    public static string Quote(string text) => $"\"{Violations.Excerpt(text)}\"";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public Reading Afresh() => new(options, place, cancellation);

    public string Ask(string option, params object[] values) => place.Ask(option, values);

    public InvalidInputException BadOption(string option, object value, string allowed) =>
        new(place.Spell(option), $"is {(value is string text ? Quote(text) : value)}; it must be {allowed}.");
}
