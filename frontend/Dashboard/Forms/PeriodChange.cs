using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Keeps what a form's fields mean in time when its periods get another length.</summary>
/// <param name="ratio">How many new periods make an old one.</param>
internal sealed class PeriodChange(double ratio)
{
    /// <summary>The field's text for the new periods. Null if it holds as it is, or cannot be converted.</summary>
    public string? Convert(Field field, string text)
    {
        if ((field is not SeriesField && field.Unit != "periods") || Numbers(text) is not [_, ..] old)
        {
            return null;
        }

        var values = field is SeriesField series
            ? Resample(old).Select(value => series.IsPerPeriod ? value / ratio : value)
            : old.Select(count => Math.Ceiling((count * ratio) - 1e-9)).Distinct();

        // Twelve digits leave a repeated price as it was typed.
        double[] rounded = [.. values.Select(value => double.Parse($"{value:G12}"))];
        return rounded.SequenceEqual(old) ? null : string.Join("; ", rounded.Select(NumberText.Format));
    }

    private static double[] Numbers(string text)
    {
        try
        {
            return string.IsNullOrWhiteSpace(text) ? [] : NumberText.Read(PastedCells.Split(text));
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    /// <summary>The mean over each new period. One number stands for all periods of any length.</summary>
    private IEnumerable<double> Resample(double[] values)
    {
        var count = (int)Math.Round(values.Length * ratio);
        if (values.Length == 1 || count is < 1 or > 100_000 || Math.Abs(count - (values.Length * ratio)) > 0.01)
        {
            return values;
        }

        // In these ticks an old period lasts `count`, and a new one `values.Length`.
        return Enumerable.Range(0, count).Select(period =>
        {
            var (start, end) = ((long)period * values.Length, (period + 1L) * values.Length);
            var (first, last) = ((int)(start / count), (int)((end - 1) / count));
            return Enumerable.Range(first, last - first + 1).Sum(old => values[old]
                * (Math.Min(end, (old + 1L) * count) - Math.Max(start, (long)old * count)) / values.Length);
        });
    }
}
