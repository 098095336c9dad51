using EnergyMesh.Control.V1;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>A period that has its set-point. Neither message is changed afterwards.</summary>
/// <param name="Measurement">As it was sent, or null if the period was skipped.</param>
/// <param name="SetPoint">The answer.</param>
public sealed record Decision(Measurement? Measurement, SetPoint SetPoint);
