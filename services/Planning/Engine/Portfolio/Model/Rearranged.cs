using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Puts series in another order. The places say where each comes from, and -1 adds one that is not random.
/// </summary>
internal static class Rearranged
{
    /// <summary>One or more square matrices of a size, row after row.</summary>
    public static double[] Matrices(IReadOnlyList<double> values, int size, int[] places) =>
    [
        .. from matrix in Enumerable.Range(0, values.Count / size / size)
           from row in places
           from column in places
           select row < 0 || column < 0 ? 0 : values[(((matrix * size) + row) * size) + column],
    ];

    /// <param name="process">The process as it is.</param>
    /// <param name="places">The new order.</param>
    /// <param name="seriesAt">Makes the series of a new index from the old one, if there is one.</param>
    public static AutoregressiveProcess Process(
        AutoregressiveProcess process, int[] places, Func<int, ProcessSeries?, ProcessSeries> seriesAt) => new()
        {
            Series = { places.Select((place, i) => seriesAt(i, place < 0 ? null : process.Series[place])) },
            Coefficients = { Matrices(process.Coefficients, process.Series.Count, places) },
            InnovationCovariance = { Matrices(process.InnovationCovariance, process.Series.Count, places) },
        };
}
