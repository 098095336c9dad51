using EnergyMesh.Probability.V1;

namespace EnergyMesh.Studies;

/// <summary>How much one limit holds a probability down.</summary>
/// <param name="Name">What it limits, counted from 0, such as "Component 3".</param>
/// <param name="IsLower">Whether it is the lower limit.</param>
/// <param name="Gain">The rise in the probability's logarithm for each standard deviation that it is eased by.</param>
public sealed record LimitWeight(string Name, bool IsLower, double Gain)
{
    public string Side => IsLower ? "its lower limit" : "its upper limit";

    /// <summary>The gain of each lower or each upper limit. Empty without a gradient.</summary>
    public static IEnumerable<double> Gains(RectangleProbabilityResult result, bool ofLower) => ofLower
        ? result.LogLowerGradient.Zip(result.StandardDeviations, (slope, deviation) => 0 - (slope * deviation))
        : result.LogUpperGradient.Zip(result.StandardDeviations, (slope, deviation) => slope * deviation);

    /// <summary>The limits that matter at all, the weightiest first.</summary>
    public static List<LimitWeight> Ranked(RectangleProbabilityStudy study, RectangleProbabilityResult result)
    {
        return [.. OfSide(true).Concat(OfSide(false)).Where(one => one.Gain > 0).OrderByDescending(one => one.Gain)];

        IEnumerable<LimitWeight> OfSide(bool isLower) => Gains(result, isLower).Select((gain, i) =>
            new LimitWeight($"{(study.Rows.Count > 0 ? "Row" : "Component")} {i}", isLower, gain));
    }
}
