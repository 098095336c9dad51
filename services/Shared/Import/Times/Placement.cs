namespace EnergyMesh.Import;

/// <summary>Rows on periods.</summary>
/// <param name="Grid">The periods, or null for a table without times.</param>
/// <param name="Rows">The rows, in order of time.</param>
/// <param name="Periods">The period of each of those rows. Empty if they are averaged.</param>
internal sealed record Placement(TimeGrid? Grid, int[] Rows, int[] Periods)
{
    public int Count => Average?.Means.Count ?? (Periods[^1] + 1);

    /// <summary>How many rows were left out because another has their time.</summary>
    public int DuplicateCount { get; init; }

    /// <summary>If the period changes: that in words, and over how many periods each of the rows is spread.</summary>
    public (string Note, int[] Parts)? Change { get; init; }

    /// <summary>If rows lie between the periods' edges: how they are averaged, and that in words.</summary>
    public (TimeAverage Means, string Note)? Average { get; init; }

    public IEnumerable<string> Notes => new[]
    {
        DuplicateCount > 0 ? $"Left out {Reading.Count(DuplicateCount, "row")} with a repeated time." : null,
        Average?.Note,
    }.OfType<string>();

    public static Placement RowByRow(int count)
    {
        int[] rows = [.. Enumerable.Range(0, count)];
        return new Placement(null, rows, rows);
    }

    /// <summary>A value for each period from one for each row, with NaN where there is no row.</summary>
    public double[] OnPeriods(double[] ofRows, bool areAmounts)
    {
        if (Average is { } average)
        {
            return average.Means.Of(ofRows, areAmounts);
        }

        var values = new double[Count];
        var parts = areAmounts ? Change?.Parts : null;
        Array.Fill(values, double.NaN);
        for (var i = 0; i < ofRows.Length; i++)
        {
            values[Periods[i]] = parts is null ? ofRows[i] : ofRows[i] / parts[i];
        }

        return values;
    }
}
