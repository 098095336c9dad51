namespace EnergyMesh.Forecasting.Engine.Prediction;

internal static class Empirical
{
    /// <summary>
    /// Sorts the values, and interpolates with the i-th of n at the level i / (n + 1), which is the chance that a new
    /// value falls below it. Without values, all quantiles are 0.
    /// </summary>
    public static void Quantiles(Span<float> values, double[] levels, Span<float> quantiles)
    {
        values.Sort();
        for (var k = 0; k < levels.Length; k++)
        {
            quantiles[k] = values.IsEmpty ? 0 : At(values, (levels[k] * (values.Length + 1)) - 1);
        }
    }

    private static float At(ReadOnlySpan<float> sorted, double position)
    {
        position = Math.Clamp(position, 0, sorted.Length - 1);
        var below = (int)position;
        return float.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], (float)(position - below));
    }
}
