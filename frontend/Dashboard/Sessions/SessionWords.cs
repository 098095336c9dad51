using EnergyMesh.Control.V1;
using EnergyMesh.Studies;
using MudBlazor;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>How a session is named and marked, wherever it appears.</summary>
internal static class SessionWords
{
    public static bool IsOver(this Session session) => session.NextPeriod >= session.PeriodCount;

    public static string Title(this Session session) =>
        string.IsNullOrWhiteSpace(session.Setup?.Name) ? "Control session" : session.Setup.Name;

    public static string Standing(this Session session) =>
        $"{session.NextPeriod:N0} of {Words.Count(session.PeriodCount, "period")}. "
        + $"Earned {Words.Amount(session.Earnings?.Profit ?? 0)}.";

    public static (string Word, string Icon, Color Color) Mark(this Session session) => session switch
    {
        _ when session.IsOver() => ("Finished", Icons.Material.Outlined.CheckCircle, Color.Primary),
        { NextPeriod: 0 } => ("Waiting", Icons.Material.Outlined.Schedule, Color.Default),
        _ => ("Under way", Icons.Material.Outlined.Sensors, Color.Primary),
    };
}
