using System.Text.Json;
using EnergyMesh.Control.V1;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>
/// The sessions that this browser opened, with their settings. Only those can be replayed: made-up measurements must
/// never reach a session that runs a real plant.
/// </summary>
internal sealed class Replays(SessionsGateway sessions, Browser browser)
{
    // For a browser that stores nothing.
    private readonly Dictionary<string, ReplaySettings> known = [];

    public async Task<Session> OpenAsync(SessionSetup day, ReplaySettings settings)
    {
        var session = await sessions.OpenAsync(day);
        await KeepAsync(session.Id, settings);
        return session;
    }

    public Task KeepAsync(string id, ReplaySettings settings)
    {
        known[id] = settings;
        return browser.RememberAsync($"replay.{id}", JsonSerializer.Serialize(settings));
    }

    /// <summary>Null for a session that was opened elsewhere.</summary>
    public async Task<ReplaySettings?> FindAsync(string id)
    {
        try
        {
            return known.GetValueOrDefault(id)
                ?? JsonSerializer.Deserialize<ReplaySettings>(await browser.RecallAsync($"replay.{id}") ?? "null");
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
