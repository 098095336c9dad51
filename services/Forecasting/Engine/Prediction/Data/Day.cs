namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>24 hours of a study's lists.</summary>
/// <param name="Start">When it begins.</param>
/// <param name="Measured">Generation in each period, as a share of capacity. NaN where it is missing.</param>
/// <param name="Weather">Each variable in each period, without gaps. Null if too much of one is missing.</param>
internal sealed record Day(DateTimeOffset Start, float[] Measured, double[][]? Weather)
{
    /// <summary>Generation up to this share of capacity is a meter's noise.</summary>
    public const float Nothing = 0.001f;

    public int MeasuredCount { get; } = Measured.Count(share => !float.IsNaN(share));

    /// <summary>Whether a forecast for it can be made and scored.</summary>
    public bool IsUsable => Weather is not null && MeasuredCount > 0;

    /// <summary>A day that generated nothing is taken for an outage, and is not learnt from.</summary>
    public bool Generates { get; } = Measured.Any(share => share > Nothing);

    /// <summary>The time of year at its middle, from 0 to 1.</summary>
    public double YearShare => YearShareOf(Start);

    public static double YearShareOf(DateTimeOffset start) => (start.AddHours(12).DayOfYear - 0.5) / 366;
}
