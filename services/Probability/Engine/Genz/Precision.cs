namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Floats fill twice the lanes and need shorter formulas. They serve where rounding is harmless.</summary>
internal static class Precision
{
    /// <summary>Far enough above the least float that a product without a separate exponent is safe.</summary>
    private const double LeastLogValue = -20;

    /// <summary>A difference of Φ over a narrower interval loses too many of a float's digits.</summary>
    private const double LeastWidth = 0.25;

    /// <summary>The share of the tolerance that may go to rounding.</summary>
    private const double RoundingShare = 0.2;

    /// <remarks>
    /// A fixed sample is for an optimiser, which would see a float's rounding as noise. A block of floats
    /// also holds twice the points that the least sample has for a shift.
    /// </remarks>
    public static bool SingleSuffices(Plan plan, RectangleOptions options) =>
        options is { FixedSample: null, MaxSampleCount: null or >= 2 * SampleSizes.Least }
        && plan is { IsStudent: false, IsSmoothed: false }
        && plan.Separation is { IsSingular: false, TypicalLogValue: > LeastLogValue }
        && plan.Separation.Variables.All(variable => variable.LeastWidth > LeastWidth)
        && plan.Tilt.Rates.All(rate => rate == 0)
        && plan.Tilt.Shifts.Sum(shift => shift * shift) / 2 < -LeastLogValue
        && RelativeRounding(isSingle: true, plan.Dimension, plan.Separation.TypicalLogValue)
            < RoundingShare * options.AllowedRelativeError(logProbability: 0);

    /// <summary>
    /// The error that all shifts share, and that their spread therefore cannot show: half a unit in the last place
    /// for each factor near 1, and the error of Φ for the factors that are not.
    /// </summary>
    public static double RelativeRounding(bool isSingle, int variableCount, double logProbability) => isSingle
        ? (3e-8 * variableCount) + (1e-6 * (1 - logProbability))
        : (1e-16 * variableCount) + (1e-11 * (1 - logProbability));
}
