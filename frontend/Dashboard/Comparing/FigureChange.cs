using System.Text.RegularExpressions;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Comparing;

/// <summary>A key figure of two runs. Either may lack it.</summary>
internal sealed partial record FigureChange(string Label, Figure? First, Figure? Second)
{
    /// <summary>
    /// The second less the first, as they are shown, so that the three agree to the last digit. Empty unless both are
    /// one number in the same unit.
    /// </summary>
    public string Difference
    {
        get
        {
            var (from, to) = (Quantity().Match(First?.Value ?? ""), Quantity().Match(Second?.Value ?? ""));
            var unit = from.Groups["unit"].Value;
            if (!from.Success || !to.Success || unit != to.Groups["unit"].Value)
            {
                return First?.Value == Second?.Value ? "same" : "";
            }

            var change = decimal.Parse(to.Groups["number"].Value) - decimal.Parse(from.Groups["number"].Value);
            var size = Math.Abs(change).ToString($"N{change.Scale}");
            return change == 0 ? "same" : $"{(change > 0 ? '+' : '−')}{size}{(unit == "%" ? " points" : unit)}";
        }
    }

    public static IEnumerable<FigureChange> Between(IReadOnlyList<Figure> first, IReadOnlyList<Figure> second) =>
        first.Concat(second).Select(figure => figure.Label).Distinct().Select(label => new FigureChange(
            label, first.FirstOrDefault(one => one.Label == label), second.FirstOrDefault(one => one.Label == label)));

    // Its lengths keep a number within the range of a decimal.
    [GeneratedRegex(@"^(?<number>-?[0-9][0-9,]{0,20}(\.[0-9]{1,12})?)(?<unit>(%| )[^0-9]*)?$")]
    private static partial Regex Quantity();
}
