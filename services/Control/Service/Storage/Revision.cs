namespace EnergyMesh.Control.Service.Storage;

/// <summary>How often a session has changed, which tells a replica whether what it remembers still holds.</summary>
/// <param name="Version">Counts every change.</param>
/// <param name="ForecastVersion">Counts the new forecasts, after which the controller must be built again.</param>
internal sealed record Revision(int Version, int ForecastVersion);
