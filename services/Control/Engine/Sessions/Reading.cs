using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>What can be believed of a measurement.</summary>
/// <param name="AvailableKw">The generation, or null if it is absent or absurd.</param>
/// <param name="StoredKwh">The charge, or null if it is absent or absurd.</param>
/// <param name="IsChargeAbsurd">A charge was sent, but no battery of this size can have it.</param>
internal readonly record struct Reading(double? AvailableKw, double? StoredKwh, bool IsChargeAbsurd)
{
    // As shares of capacity. An idle meter reads a little below zero, and a cloud's edge lifts a panel over its rating.
    private const double MeterNoise = 0.05;
    private const double MostBelievable = 1.5;

    public static Reading Of(Measurement measurement, FirmingDay day)
    {
        var available = measurement.HasAvailableKw ? Believe(measurement.AvailableKw, day.CapacityKw) : null;
        var stored = measurement.HasStoredKwh ? Believe(Snapped(measurement, day), day.Store.BandKwh.Upper) : null;
        return new Reading(
            available > day.CapacityKw ? day.CapacityKw : available,
            stored,
            measurement.HasStoredKwh && stored is null);
    }

    /// <summary>What is wrong with the measurement that this was read from, and what is done about it.</summary>
    public IEnumerable<string> Warnings(Measurement measurement, FirmingDay day)
    {
        var band = day.Store.BandKwh;
        if (AvailableKw is null)
        {
            var fault = measurement.HasAvailableKw
                ? $"is {measurement.AvailableKw}, which a plant of {day.CapacityKw} kW cannot have"
                : "is missing";
            yield return $"availableKw {fault}. The forecast stands in for it, and the battery does not charge.";
        }
        else if (measurement.AvailableKw > day.CapacityKw)
        {
            yield return $"availableKw is {measurement.AvailableKw}, and was cut to the capacity, {day.CapacityKw}.";
        }

        if (IsChargeAbsurd)
        {
            yield return $"storedKwh is {measurement.StoredKwh}, which a battery of {band.Upper} kWh cannot hold. "
                + "The battery rests.";
        }
        else if (StoredKwh is not null && band.Violation(Snapped(measurement, day)) > 0)
        {
            yield return $"storedKwh is {measurement.StoredKwh}, outside its band of {band.Lower} to {band.Upper}. "
                + "It is steered back as fast as the plant allows.";
        }
    }

    public static double? Believe(double value, double capacity) =>
        value >= -MeterNoise * capacity && value <= MostBelievable * capacity ? Math.Max(0, value) : null;

    // A caller may send back the charge of the last set-point, rounded.
    private static double Snapped(Measurement measurement, FirmingDay day) =>
        new Interval(day.Store.BandKwh.Lower, day.Store.BandKwh.Upper).Snap(measurement.StoredKwh);
}
