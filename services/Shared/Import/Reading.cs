using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>What every step of reading one table shares: the user's options, and the notes for the user.</summary>
internal sealed class Reading(TableOptions options, Place place, CancellationToken cancellation)
{
    public TableOptions Options => options;

    public Place Place => place;

    public CancellationToken Cancellation => cancellation;

    public Publisher Publisher { get; init; } = Publisher.Unknown;

    public List<string> Notes { get; } = [];

    public static InvalidInputException Refusal(string cause) => new("", cause);

    public static string Quote(string text) => $"\"{Violations.Excerpt(text)}\"";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public Reading Afresh(Publisher? publisher = null) =>
        new(options, place, cancellation) { Publisher = publisher ?? Publisher };

    public Reading WithoutTurning() =>
        new(new TableOptions(options) { SeriesInRows = false }, place, cancellation) { Publisher = Publisher };

    /// <summary>The way past a row that cannot be read.</summary>
    public string AskToSkip(int line) => $"{Ask("skipRows", line)} to leave that row out";

    /// <summary>Adds a note, unless it is there.</summary>
    public void Note(string note)
    {
        if (!Notes.Contains(note))
        {
            Notes.Add(note);
        }
    }

    public string Ask(string option, params object[] values) => place.Ask(option, values);

    public InvalidInputException BadOption(string option, object value, string allowed) =>
        new(place.Spell(option), $"is {(value is string text ? Quote(text) : value)}; it must be {allowed}.");
}
