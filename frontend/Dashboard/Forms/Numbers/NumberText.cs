using System.Globalization;
using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// Numbers as people type and paste them, with a decimal point or a decimal comma. Text with two readings is refused,
/// since a guess could be wrong by a factor of a thousand.
/// </summary>
internal static class NumberText
{
    /// <summary>Every digit, in a form that <see cref="Read"/> takes back.</summary>
    public static string Format(double value) => Math.Abs(value) switch
    {
        >= 1e4 and < 1e15 when double.IsInteger(value) => $"{value:N0}".Replace(',', '\u00A0'),
        >= 1e-9 and < 1e-4 => $"{decimal.Parse($"{value}", NumberStyles.Float)}",
        _ => $"{value}",
    };

    /// <summary>Reads cells that share one notation, so that one clear cell settles the doubtful ones.</summary>
    /// <param name="cells">Trimmed text, one number in each.</param>
    /// <param name="areShares">Whether "95%" may stand for 0.95.</param>
    /// <param name="hasGaps">Whether "NaN", or a spreadsheet's "#N/A", may stand for a missing value.</param>
    /// <param name="place">Where the cell at an index is, if not in a list.</param>
    /// <exception cref="InvalidInputException">A cell is not a number, or has two readings.</exception>
    public static double[] Read(
        IReadOnlyList<string> cells, bool areShares = false, bool hasGaps = false, Func<int, string>? place = null)
    {
        var digits = cells.Select(cell => areShares && cell.EndsWith('%') ? $"{cell[..^1].TrimEnd()}e-2" : cell);
        var readings = digits.Select((text, index) => new Reading(index, text))
            .Where(cell => !(hasGaps && IsGap(cell.Text)))
            .ToList();
        if (readings.Find(cell => cell is { Point: null, Comma: null }) is { } unreadable)
        {
            throw Refuse(unreadable, $"which is not a number.{(hasGaps ? " Write NaN for a missing one." : "")}");
        }

        var needsPoint = readings.Find(cell => cell.Comma is null);
        var needsComma = readings.Find(cell => cell.Point is null);
        if (needsPoint is not null && needsComma is not null)
        {
            throw Refuse(needsComma, $"but also {Quote(needsPoint)}. Use one decimal mark throughout.");
        }

        if (needsPoint is null && needsComma is null && Doubtful(readings) is { } doubt)
        {
            throw Refuse(doubt, $"which could mean {doubt.Point} or {doubt.Comma}. Write it as one of these.");
        }

        var numbers = Enumerable.Repeat(double.NaN, cells.Count).ToArray();
        readings.ForEach(cell => numbers[cell.Index] = (needsComma is null ? cell.Point : cell.Comma)!.Value);
        return numbers;

        string Quote(Reading cell) => $"\"{Violations.Excerpt(cells[cell.Index])}\"";

        InvalidInputException Refuse(Reading cell, string cause) => cells.Count == 1
            ? new("", $"is {Quote(cell)}, {cause}")
            : new("", $"has {Quote(cell)} {place?.Invoke(cell.Index) ?? $"as value {cell.Index + 1}"}, {cause}");
    }

    /// <summary>The infinity that a cell such as "-inf" stands for, or null.</summary>
    public static double? Infinite(string cell) =>
        cell.TrimStart('+', '-', '\u2212').ToUpperInvariant() is "INF" or "INFINITY" or "∞"
            ? cell[0] is '-' or '\u2212' ? double.NegativeInfinity : double.PositiveInfinity
            : null;

    private static bool IsGap(string cell) => cell is "NaN" or "nan" or "#N/A";

    // "1.125" is how the form itself writes a decimal, so a point is in doubt only before round thousands: "600.000".
    private static Reading? Doubtful(List<Reading> readings)
    {
        var twofold = readings.FindAll(cell => cell.Point != cell.Comma);
        return twofold.TrueForAll(cell => cell.Text.EndsWith("00", StringComparison.Ordinal))
            ? twofold.FirstOrDefault()
            : twofold.Find(cell => cell.Text.Contains(','));
    }

    private sealed record Reading(int Index, string Text)
    {
        public double? Point { get; } = Notation.Point.Read(Text);

        public double? Comma { get; } = Notation.Comma.Read(Text);
    }
}
