using System.Collections;
using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Import;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using NodaTime;

namespace EnergyMesh.Dashboard.Data;

/// <summary>
/// A control for one of the reader's options. Its label is the one by which the reader's advice names it.
/// </summary>
/// <param name="Name">The option's JSON name.</param>
/// <param name="IfEmpty">What happens when it is left alone.</param>
/// <param name="Choices">All that it can be. None for free text.</param>
public sealed record ReadingOption(string Name, string IfEmpty, params IReadOnlyList<string> Choices)
{
    private const string Found = "as found";
    private const string Yes = "Yes";

    internal static ReadingOption Period { get; } = new("periodHours", "as in the file");

    internal static IReadOnlyList<ReadingOption> OfTable { get; } =
    [
        new("timeZone", Found) { Suggestions = DateTimeZoneProviders.Tzdb.Ids },
        new("dayFirst", Found, Yes, "No"),
        new("decimalMark", Found, "point", "comma"),
        new("sheet", Found),
        new("table", Found),
        new("stampsAtEnd", Found, Yes, "No"),
        new("dayRows", Found, Yes, "No"),
        new("seriesInRows", Found, Yes, "No"),
        new("header", Found, Yes, "No"),
        new("headerRow", Found),
        new("skipRows", "such as 7; 10-12"),
        new("date", "as in the title"),
        new("year", Found),
        new("timeColumn", Found) { Suggestions = ["none"] },
        new("separator", Found) { Suggestions = [",", ";", "tab", "space"] },
        new("encoding", Found) { Suggestions = ["windows-1250", "windows-1251", "windows-1252", "macintosh"] },
        new("missingMarks", "such as -99; x"),
        new("where", "such as HUB=1; TYPE=Sun"),
        new("duplicates", "refused", "first", "last"),
    ];

    internal static IReadOnlyList<ReadingOption> OfSeries { get; } =
    [
        new("from", "such as 2024-03-30"),
        new("to", "not included"),
        Period,
        new("quantity", "as the unit says", "power", "energy", "price"),
        new("fill", "gaps stay", "linear", "previous", "zero"),
        new("longestGapHours", "six periods"),
        new("unit", "as in the header") { Suggestions = ["kW", "MW", "kWh", "MWh", "EUR/MWh", "m/s", "m³/s"] },
        new("scale", "1"),
        new("accumulated", "no", "daily", "meter"),
    ];

    internal IReadOnlyList<string> Suggestions { get; init; } = [];

    internal string Label => Place.Form.Spell(Name);

    /// <summary>The options that these texts, by option name, describe.</summary>
    /// <exception cref="InvalidInputException">A text that should be a number is none.</exception>
    internal static T Parse<T>(IReadOnlyDictionary<string, string> texts)
        where T : IMessage, new()
    {
        var options = new T();
        foreach (var field in options.Descriptor.Fields.InDeclarationOrder())
        {
            try
            {
                if (texts.GetValueOrDefault(field.JsonName, "").Trim() is { Length: > 0 } text)
                {
                    Set(options, field, text);
                }
            }
            catch (InvalidInputException refusal)
            {
                throw refusal.Under(Place.Form.Spell(field.JsonName));
            }
        }

        return options;
    }

    private static void Set(IMessage options, FieldDescriptor field, string text)
    {
        if (field.IsRepeated)
        {
            Array.ForEach(text.Split(';'), item => ((IList)field.Accessor.GetValue(options)).Add(item));
            return;
        }

        field.Accessor.SetValue(options, field.FieldType switch
        {
            FieldType.Bool => text == Yes,
            FieldType.Enum => Enum.Parse(field.EnumType.ClrType, text, ignoreCase: true),
            FieldType.Int32 => (int)NumberField.Whole(NumberText.Read([text])[0], int.MaxValue),
            FieldType.Double => NumberText.Read([text])[0],
            _ => text,
        });
    }
}
