using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>Finds and fills runs of missing values.</summary>
internal static class Gaps
{
    public const int MostListed = 20;

    public static IEnumerable<(int First, int Count)> In(double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var first = i;
            while (i < values.Length && double.IsNaN(values[i]))
            {
                i++;
            }

            if (i > first)
            {
                yield return (first, i - first);
            }
        }
    }

    public static Gap Describe(int first, int count, TimeGrid? grid) => new()
    {
        FirstPeriod = first,
        PeriodCount = count,
        Start = grid is null ? null : Clocks.Timestamp(grid.Edge(first)),
    };

    /// <summary>Fills the gaps of at most so many periods that have the neighbours which the method needs.</summary>
    /// <returns>How many values were filled.</returns>
    public static int FillIn(double[] values, Fill method, double longest)
    {
        var filled = 0;
        foreach (var (first, count) in In(values).Where(gap => gap.Count <= longest).ToList())
        {
            var before = first > 0 ? values[first - 1] : double.NaN;
            var after = first + count < values.Length ? values[first + count] : double.NaN;
            for (var i = 0; i < count; i++)
            {
                values[first + i] = method switch
                {
                    Fill.Linear => before + ((after - before) * (i + 1) / (count + 1)),
                    Fill.Previous => before,
                    _ => 0,
                };
            }

            filled += double.IsNaN(values[first]) ? 0 : count;
        }

        return filled;
    }
}
