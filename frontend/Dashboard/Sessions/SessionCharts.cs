using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>The day so far against the whole day's plan. The captions are fixed, so that nothing jumps.</summary>
internal static class SessionCharts
{
    public static IEnumerable<Chart> Of(Session session, TimeAxis time)
    {
        yield return Export(session, time);
        yield return Generation(session, time);
        if (session.Setup.Plant.Battery is { CapacityKwh: > 0 } battery)
        {
            yield return Charge(session, battery, time);
        }

        yield return Earnings(session, time);
    }

    private static Chart Export(Session session, TimeAxis time) => new(
        "export",
        "Export against the engagement",
        "An export outside the tolerance pays a penalty.",
        time.Create(),
        Axes.UpFromZero("Power (kW)"))
    {
        IsWide = session.Setup.Plant.Battery is not { CapacityKwh: > 0 },
        Traces =
        [
            Traces.Area("Export", [.. session.SetPoints.Select(point => point.ExportKw)], Ink.Contrast),
            .. FirmingTraces.Engagement(session.Setup.EngagementKw, session.Setup.Contract),
        ],
    };

    private static Chart Generation(Session session, TimeAxis time) => new(
        "generation",
        "Generation against the forecast",
        "What was available, before curtailment.",
        time.Create(),
        Axes.UpFromZero("Power (kW)"))
    {
        Traces =
        [
            .. FirmingTraces.Fan(session.Setup.Forecast, session.Setup.Plant),
            Traces.Steps("Available", [.. session.SetPoints.Select(point => point.AvailableKw)], Ink.Contrast),
        ],
    };

    private static Chart Charge(Session session, Battery battery, TimeAxis time) => new(
        "charge", "Battery charge", "At the end of each period.", time.Create(), Axes.UpFromZero("Charge (kWh)"))
    {
        Traces =
        [
            FirmingTraces.Charge("Charge", battery, session.SetPoints.Select(point => point.StoredKwh), Ink.Plan),
            .. FirmingTraces.ChargeLimits(battery, session.PeriodCount),
        ],
    };

    private static Chart Earnings(Session session, TimeAxis time)
    {
        var earned = session.SetPoints.Select(point => point.Earnings).ToList();
        var penalties = earned.Select(one => one.UnderPenalty + one.OverPenalty);
        return new Chart(
            "earnings", "Earnings so far", "If every set-point was met.", time.Create(), Axes.UpFromZero("Money"))
        {
            Traces =
            [
                Traces.Total("Profit", earned.Select(one => one.Profit).Prepend(0), Ink.Plan),
                Traces.Total("Penalties", penalties.Prepend(0), Ink.Contrast).Dashed("dot"),
            ],
        };
    }
}
