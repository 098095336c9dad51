using System.Text.Json;
using System.Text.RegularExpressions;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>A unit of measure. Those of one family convert: an amount is a rate times hours.</summary>
/// <param name="Symbol">How it is written.</param>
/// <param name="Family">What it measures.</param>
/// <param name="Quantity">Whether it is a rate, an amount or a price.</param>
/// <param name="Size">How many of the family's base unit it is.</param>
public sealed partial record Unit(string Symbol, string Family, Quantity Quantity, double Size)
{
    private static readonly Unit[] Known =
    [
        .. from prefix in new[] { ("", 1), ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12) }
           from suffix in new[] { ("W", Quantity.Power), ("Wh", Quantity.Energy) }
           select new Unit(prefix.Item1 + suffix.Item1, "energy", suffix.Item2, prefix.Item2),
        new("kWh/h", "energy", Quantity.Power, 1e3), new("MWh/h", "energy", Quantity.Power, 1e6),
        new("m³/h", "water", Quantity.Power, 1), new("m³/s", "water", Quantity.Power, 3600),
        new("ft³/s", "water", Quantity.Power, 3600 * 0.028316846592), new("l/s", "water", Quantity.Power, 3.6),
        new("m³", "water", Quantity.Energy, 1), new("hm³", "water", Quantity.Energy, 1e6),
        new("m/s", "speed", Quantity.Power, 3600), new("km/h", "speed", Quantity.Power, 1000),
        new("kn", "speed", Quantity.Power, 1852), new("mph", "speed", Quantity.Power, 1609.344),
        new("W/m²", "irradiance", Quantity.Power, 3600), new("Wh/m²", "irradiance", Quantity.Energy, 3600),
        new("kWh/m²", "irradiance", Quantity.Energy, 3.6e6), new("J/m²", "irradiance", Quantity.Energy, 1),
        new("J/cm²", "irradiance", Quantity.Energy, 1e4), new("MJ/m²", "irradiance", Quantity.Energy, 1e6),
        new("kW/m²", "irradiance", Quantity.Power, 3.6e6),
        new("°C", "temperature", Quantity.Power, 1), new("%", "share", Quantity.Power, 1),
        new("hPa", "pressure", Quantity.Power, 1), new("mm", "rain", Quantity.Energy, 1),
    ];

    private static readonly Dictionary<string, Unit> BySymbol = Known.ToDictionary(unit => Plain(unit.Symbol));

    /// <summary>
    /// The unit with this symbol, in any case, or null. Money has no currency, but cents are hundredths.
    /// </summary>
    public static Unit? Parse(string text)
    {
        var plain = Plain(text);
        if (Price().Match(plain) is { Success: true } price)
        {
            var money = price.Groups["cents"].Success ? 0.01 : 1;
            return new Unit(text.Trim(), "price", Quantity.Price, money * 1e9 / Parse(price.Groups["per"].Value)!.Size);
        }

        // Weather services store tenths, and write "0.1 m/s".
        return plain.StartsWith("0.1 ", StringComparison.Ordinal) && BySymbol.GetValueOrDefault(plain[4..]) is { } whole
            ? whole with { Symbol = $"0.1 {whole.Symbol}", Size = whole.Size / 10 }
            : BySymbol.GetValueOrDefault(plain switch
            {
                "m s-1" or "ms-1" or "m/sec" or "meters/s" => "m/s",
                "w m-2" or "wm-2" => "w/m2",
                "m3 s-1" or "cumecs" => "m3/s",
                "cfs" => "ft3/s",
                "knot" or "knots" or "kt" or "kts" => "kn",
                "kph" => "km/h",
                "mp/h" => "mph",
                "degc" or "deg c" => "°c",
                _ => plain,
            });
    }

    /// <summary>
    /// The unit in a column's name: in brackets, as its last words, or a power or an energy anywhere.
    /// </summary>
    public static Unit? OfColumn(string name)
    {
        var brackets = Bracketed().Matches(name).Select(match => Parse(match.Groups[1].Value));
        return brackets.FirstOrDefault(unit => unit is not null) ?? InLastWords(name)
            ?? (Anywhere().Matches(name) is [var only] ? Parse(only.Value) : null)
            ?? Parse(AfterComma().Match(name).Groups["unit"].Value);
    }

    /// <summary>The unit of a study's field, by its name or path, such as demand_mw or hydroWind.demandMw.</summary>
    public static Unit? OfField(string path)
    {
        var unit = InLastWords(path[(path.LastIndexOf('.') + 1)..]);
        return unit?.Quantity == Quantity.Price
            ? unit with { Symbol = unit.Size == 1e3 ? "per MWh" : "per kWh" }
            : unit;
    }

    private static Unit? InLastWords(string name)
    {
        // Case parts the words of demandMw, but not those of "kWh" or "MWh".
        var spaced = Parse(name) is not null ? name
            : name.AsSpan().ContainsAny(" _/") ? Joined().Replace(name, " $0")
            : JsonNamingPolicy.SnakeCaseLower.ConvertName(
                Joined().Replace(name, unit => $"_{unit.Value.ToLowerInvariant()}"));
        var words = spaced.Split([' ', '_', ','], StringSplitOptions.RemoveEmptyEntries).TakeLast(4).ToArray();
        for (var skip = 0; skip < words.Length; skip++)
        {
            // Without brackets these are as often the west, a month or a country.
            if (Parse(string.Join(' ', words[skip..])) is { } unit && unit.Symbol is not ("W" or "mm" or "kn" or "TW"))
            {
                return unit;
            }
        }

        return null;
    }

    private static string Plain(string text) => Per().Replace(text.Trim().ToLowerInvariant(), "/")
        .Replace("³", "3").Replace("²", "2").Replace("^", "")
        .Replace("whr", "wh").Replace("metres", "m").Replace("hour", "h").Replace("second", "s");

    [GeneratedRegex(@"(^| )per | ?/ ?|(?<=^(eur|usd|gbp|chf|ct)) (?=[km]wh$)")]
    private static partial Regex Per();

    [GeneratedRegex(@"^((?<cents>ct?|cents?|p|¢|øre|öre|rp)|euro|[a-z]{3}|\p{Sc})?/(?<per>[km]wh)$")]
    private static partial Regex Price();

    [GeneratedRegex("(?<![a-z/]|per.)[kmg]wh?(?![a-z/]|.per)|(?<=(power|leistung)[ _])w$", RegexOptions.IgnoreCase)]
    private static partial Regex Anywhere();

    // A power or an energy that is joined to the word before, as in LoadMWh. PeakWh is no kWh.
    [GeneratedRegex("(?<=[A-Za-z])((?<![Pp]ea)k|[KMG])Wh?$")]
    private static partial Regex Joined();

    // Loggers put their serial numbers last, as in "Wind Speed, mph (S/N: 123)".
    [GeneratedRegex(@", (?<unit>[^\s,]{3,}) \(")]
    private static partial Regex AfterComma();

    [GeneratedRegex(@"[\[(]([^\[\]()]{1,20})[\])]")]
    private static partial Regex Bracketed();
}
