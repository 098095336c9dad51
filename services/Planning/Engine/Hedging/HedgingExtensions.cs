using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

internal static class HedgingExtensions
{
    /// <summary>The series that sets the number of periods, and its path.</summary>
    public static (string Field, IReadOnlyList<double> Values) Leader(this HedgedLoad? load) => load switch
    {
        { Gaussian: { } gaussian } => ("load.gaussian.meanMw", gaussian.MeanMw),
        { Range: { } range } => ("load.range.meanMw", range.MeanMw),
        { Sample.Scenarios: [var first, ..] } => ("load.sample.scenarios[0].valuesMw", first.ValuesMw),
        _ => ("load", []),
    };

    public static bool IsRandom(this SourceAvailability? availability) => availability is not
        (null or { StandardDeviation.Count: 0, Min.Count: 0, Max.Count: 0, Scenarios.Count: 0 });

    public static Interval RangeIn(this SourceAvailability availability, int period) => new(
        availability.Min.Count > 0 ? availability.Min[period] : 0,
        availability.Max.Count > 0 ? availability.Max[period] : 1);

    public static bool IsOnOff(this SupplySource source) => source.Decision == SourceDecision.Unspecified
        ? source.Kind == SourceKind.Contract
        : source.Decision == SourceDecision.OnOff;
}
