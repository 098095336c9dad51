using System.Text.RegularExpressions;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>What a column measures, and how it becomes the unit that is wanted.</summary>
internal sealed partial class Measure
{
    private readonly Unit? source;
    private readonly Unit? target;
    private readonly double scale;
    private readonly string? unitNote;

    public Measure(string name, StatedUnit? stated, SeriesOptions options, Reading reading)
    {
        target = Given("targetUnit", options.TargetUnit);

        // Whoever scales a column by hand may be converting it from an uncommon unit, or one that a comment gives.
        var scaledFrom = options.HasScale && (stated?.Source is not null || IsUncommon(stated?.Unit)) ? stated : null;
        var isOverruled = scaledFrom is not null || (stated is { IsOfWholeTable: true } && !Fits(stated.Unit, options));
        stated = isOverruled || options.Unit.Length > 0 ? null : stated;
        source = Given("unit", options.Unit) ?? stated?.Unit;
        scale = options.HasScale ? options.Scale : 1;
        Quantity = options.Quantity != Quantity.Unspecified ? options.Quantity
            : options.Accumulated != Accumulated.Unspecified ? Quantity.Energy
            : source?.Quantity ?? target?.Quantity ?? QuantityOf(name);
        if (source is not null && target is not null && source.Family != target.Family)
        {
            throw Reading.Refusal(
                $"{Reading.Quote(name)} is in {source.Symbol}, which cannot be turned into {target.Symbol}. "
                    + $"Check the column, or {Lower(reading.Ask("unit", target.Symbol))} to take it as it is.");
        }

        if (source is not null && (source.Quantity == Quantity.Energy) != (Quantity == Quantity.Energy))
        {
            throw Reading.Refusal(
                $"{Reading.Quote(name)} is in {source.Symbol}, so it is not {QuantityWord}. "
                    + $"{reading.Ask("unit")} if its header is wrong.");
        }

        if (source is null && target is not null && Quantity == target.Quantity && Quantity != Quantity.Energy
            && options.Quantity == Quantity.Unspecified && !options.HasScale && EnergyWord().IsMatch(name)
            && target.Family == "energy")
        {
            throw Reading.Refusal(
                $"{Reading.Quote(name)} sounds like an energy, but a power in {target.Symbol} is wanted. "
                    + $"{reading.Ask("unit", $"{target.Symbol}h", target.Symbol)}.");
        }

        if (options.HasScale && options.Unit.Length == 0 && source is not null && (Ratio != 1 || HourPower != 0))
        {
            throw Reading.Refusal(
                $"{Reading.Quote(name)} is converted from {source.Symbol} to {target!.Symbol} without any scale. "
                    + $"Leave that out, or {Lower(reading.Ask("unit", source.Symbol))} to apply it as well.");
        }

        if (stated?.Note(name) is { } note)
        {
            unitNote = $"{note} {reading.Ask("unit")} if not.";
        }
        else if (source is null && target is not null)
        {
            var says = scaledFrom is { IsOfWholeTable: false }
                ? $"is in {scaledFrom.Unit.Symbol}, as {scaledFrom.Source ?? "its name says"}, but has a scale"
                : "states no unit";
            var assumed = HourPower switch
            {
                < 0 => $"an amount for each period, which gives {target.Symbol} when divided by its hours",
                > 0 => $"a rate, which gives {target.Symbol} when multiplied by the hours of a period",
                _ => target.Symbol.StartsWith("per ", StringComparison.Ordinal) ? target.Symbol : $"in {target.Symbol}",
            };
            unitNote = $"{Reading.Quote(name)} {says}, and was assumed to be {assumed}"
                + $"{(options.HasScale ? " once it is scaled" : "")}. {reading.Ask("unit")} if not.";
        }

        Unit? Given(string option, string symbol) => symbol.Length == 0 ? null : Import.Unit.Parse(symbol)
            ?? throw reading.BadOption(option, symbol, "a known unit, such as kW, MWh, EUR/MWh, m³/s or m/s");
    }

    public Quantity Quantity { get; }

    public string Unit => (target ?? source)?.Symbol ?? "";

    /// <summary>The power of the period's length in the conversion: -1 from an amount to a rate.</summary>
    public int HourPower => target is null ? 0 : IsAmount(target.Quantity) - IsAmount(Quantity);

    private string QuantityWord => Quantity.ToString().ToLowerInvariant();

    private double Ratio => source is null || target is null ? 1 : source.Size / target.Size;

    public static Quantity QuantityOf(string name) =>
        Import.Unit.OfColumn(name)?.Quantity ?? (PriceWord().IsMatch(name) ? Quantity.Price : Quantity.Unspecified);

    public void Convert(double[] values, TimeGrid? grid, List<string> notes)
    {
        if (unitNote is not null)
        {
            notes.Add(unitNote);
        }

        var (ratio, hourPower) = (Ratio, HourPower);
        if (ratio == 1 && hourPower == 0 && scale == 1)
        {
            return;
        }

        // Dividing by 1000 is exact where multiplying by 0.001 is not.
        var (times, over) = ratio < 1 ? (scale, target!.Size / source!.Size) : (scale * ratio, 1);
        for (var i = 0; i < values.Length; i++)
        {
            var hours = hourPower == 0 ? 1 : (grid!.Edge(i + 1) - grid.Edge(i)) / 3600.0;
            values[i] = (hourPower < 0 ? values[i] / hours : values[i] * hours) * times / over;
        }

        if (ratio != 1 || hourPower != 0)
        {
            notes.Add($"Converted from {source?.Symbol ?? QuantityWord} to {target!.Symbol}.");
        }
    }

    /// <summary>Study files of release 0.1.0 convert these units by a scale, and must keep their meaning.</summary>
    private static bool IsUncommon(Unit? unit) =>
        unit?.Symbol is "ft³/s" or "l/s" or "kn" or "J/cm²" or "MJ/m²" or "kW/m²" or ['0', '.', '1', ' ', ..];

    /// <summary>"Prices in EUR/MWh" above a table says nothing of its demand, nor "kWh" of a power.</summary>
    private bool Fits(Unit ofTable, SeriesOptions options) => (target is null || target.Family == ofTable.Family)
        && (options.Quantity == Quantity.Unspecified || options.Quantity == ofTable.Quantity)
        && (options.Accumulated == Accumulated.Unspecified || ofTable.Quantity == Quantity.Energy);

    private static int IsAmount(Quantity quantity) => quantity == Quantity.Energy ? 1 : 0;

    private static string Lower(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..];

    [GeneratedRegex("price|preis|prix|precio", RegexOptions.IgnoreCase)]
    private static partial Regex PriceWord();

    [GeneratedRegex("(?<![a-z])(energy|energie|énergie|yield|ertrag)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex EnergyWord();
}
