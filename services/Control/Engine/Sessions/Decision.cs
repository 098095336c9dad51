using EnergyMesh.Control.V1;
using EnergyMesh.Optimization;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>A period that has its set-point. Neither message is changed afterwards.</summary>
/// <param name="Measurement">As it was sent, or null if the period was skipped.</param>
/// <param name="SetPoint">The answer.</param>
/// <param name="Doubt">How far below and above the set-point's charge later measurements of the period lead.</param>
public sealed record Decision(Measurement? Measurement, SetPoint SetPoint, Limits Doubt = default)
{
    /// <summary>The measurement of a skipped period, if it came after a later period had been decided.</summary>
    public Measurement? LateMeasurement { get; init; }
}
