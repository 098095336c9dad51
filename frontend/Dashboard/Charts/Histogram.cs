using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.BarLib.MarkerLib.PatternLib;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>Equal bins that several samples share, so that their histograms can be compared.</summary>
internal sealed class Histogram
{
    private const int BinCount = 40;

    private readonly double lowest;
    private readonly double width;

    public Histogram(IReadOnlyCollection<double> everyValue)
    {
        lowest = everyValue.Min();
        var range = everyValue.Max() - lowest;
        width = range > 0 ? range / BinCount : 1;
    }

    /// <summary>The share of a sample in each bin.</summary>
    public double[] Shares(IReadOnlyCollection<double> sample)
    {
        var counts = new int[BinCount];
        foreach (var value in sample)
        {
            counts[Math.Min((int)((value - lowest) / width), BinCount - 1)]++;
        }

        return [.. counts.Select(count => (double)count / sample.Count)];
    }

    /// <summary>Hatching tells overlaid samples apart without their colours.</summary>
    public Bar Bars(string name, IReadOnlyCollection<double> sample, Ink ink, bool isHatched = false) => new()
    {
        Name = name,
        X = Traces.Boxed(Enumerable.Range(0, BinCount).Select(bin => lowest + ((bin + 0.5) * width))),
        Y = Traces.Boxed(Shares(sample)),
        Marker = new()
        {
            Color = ink.Faded(isHatched ? 0.9 : 0.65),
            Pattern = isHatched ? new() { Shape = ShapeEnum.Slash, Size = 5, Solidity = 0.45m } : null,
        },
    };
}
