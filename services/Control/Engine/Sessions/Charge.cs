using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>What is known of the battery's charge at the start of a period.</summary>
/// <param name="Kwh">The measurement, or else what the set-points lead to.</param>
/// <param name="Error">How far below and above that the true charge may be.</param>
internal readonly record struct Charge(double Kwh, Limits Error = default)
{
    /// <summary>
    /// In a skipped period the battery may have rested, or may have kept to its last set-point. In a corrected one
    /// it may have followed either answer. That doubt lasts until the charge is measured again.
    /// </summary>
    public static Charge After(IReadOnlyList<Decision> decisions, FirmingDay day)
    {
        var (error, lastGain) = (Limits.Exactly(0), 0.0);
        foreach (var decision in decisions)
        {
            var (measurement, setPoint, doubt) = decision;
            if (measurement is null)
            {
                // Later set-points were not built on a charge that was reported late, so it can only add doubt.
                if (decision.LateMeasurement is { } late && Reading.Of(late, day).StoredKwh is { } reportedKwh)
                {
                    var shift = reportedKwh - setPoint.StoredKwh;
                    error = new Limits(Math.Min(error.Lower, shift), Math.Max(error.Upper, shift));
                }

                error = new Limits(error.Lower + Math.Min(0, lastGain), error.Upper + Math.Max(0, lastGain));
            }
            else
            {
                error = Reading.Of(measurement, day).StoredKwh is null ? error : Limits.Exactly(0);
                lastGain = -day.Hours * day.Store.Drain(setPoint.DischargeKw - setPoint.ChargeKw);
                error = new Limits(error.Lower + doubt.Lower, error.Upper + doubt.Upper);
            }
        }

        return new Charge(decisions.Count == 0 ? day.Store.InitialKwh : decisions[^1].SetPoint.StoredKwh, error);
    }

    /// <summary>The kWh that may be drawn, whatever the true charge is. Charging is negative.</summary>
    public Limits SafeDraw(Limits bandKwh) =>
        new(Math.Min(0, Kwh + Error.Upper - bandKwh.Upper), Math.Max(0, Kwh + Error.Lower - bandKwh.Lower));
}
