namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A day as the learners see it. They forecast generation as a share of the season's ceiling.</summary>
/// <param name="Day">The day.</param>
/// <param name="Features">Standardised, by period. Zeros pad their number to a multiple of four.</param>
/// <param name="Ceilings">About the most that each period generates, as a share of capacity. 0 at night.</param>
internal sealed record Sample(Day Day, float[] Features, float[] Ceilings)
{
    /// <summary>The ceiling where there is something to learn, and 0 at night or without a measurement.</summary>
    public float[] Weights { get; } = [.. Ceilings.Zip(Day.Measured, (top, share) => float.IsNaN(share) ? 0 : top)];

    public float[] Targets { get; } =
        [.. Ceilings.Zip(Day.Measured, (top, share) => float.IsNaN(share) || top == 0 ? 0 : share / top)];

    public int PeriodCount => Ceilings.Length;

    public ReadOnlySpan<float> FeaturesAt(int period) =>
        Features.AsSpan(period * (Features.Length / PeriodCount), Features.Length / PeriodCount);
}
