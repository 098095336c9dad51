namespace EnergyMesh.Import;

internal enum DateForm
{
    /// <summary>Any spelling that <see cref="StampSyntax"/> knows.</summary>
    Text,

    /// <summary>A spreadsheet's days since 30 December 1899.</summary>
    Serial,

    /// <summary>Seconds or milliseconds since 1970 in UTC.</summary>
    Unix,

    /// <summary>A year, with a month or a day in columns of their own.</summary>
    Parts,

    /// <summary>A month and a day, in the year that the options give.</summary>
    WithoutYear,
}

/// <summary>The columns that together say when a row is.</summary>
/// <param name="Form">How the date is written.</param>
/// <param name="Date">The column of the date, or of its first part.</param>
internal sealed record TimeColumns(DateForm Form, int Date)
{
    public int? Month { get; init; }

    /// <summary>The day of the month, or of the year if there is no month.</summary>
    public int? Day { get; init; }

    /// <summary>A time of day, such as 06:15.</summary>
    public int? Clock { get; init; }

    /// <summary>Whether that time of day is written as one number, such as 615.</summary>
    public bool IsClockPacked { get; init; }

    /// <summary>The number of an hour or of a shorter period within its day.</summary>
    public int? Hour { get; init; }

    public int? Minute { get; init; }

    /// <summary>The number of a period within its hour, from 1.</summary>
    public int? Interval { get; init; }

    public int[] All => [.. new[] { Date, Month, Day, Clock, Hour, Minute, Interval }.OfType<int>().Distinct()];

    public bool CountsHours(Body body) =>
        Hour is { } column && (!body.IsNamed(column) || !TimeNames.Period().IsMatch(body.Names[column]));
}
