using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>All that is shown of one state of a session, worked out once.</summary>
internal sealed class SessionBoard
{
    private readonly Timeline timeline;

    public SessionBoard(Session session)
    {
        var day = session.Setup;
        Session = session;
        timeline = new(new Study { Start = day.Start, TimeZone = day.TimeZone }, day.PeriodHours, session.PeriodCount);
        Charts = [.. SessionCharts.Of(session, new TimeAxis(timeline))];
        Warnings =
        [
            .. session.SetPoints.Reverse().SelectMany(point => point.Warnings.Select(text => (When(point), text))),
            .. session.Warnings.Select(text => ("The setup", text)),
        ];
    }

    public Session Session { get; }

    public IReadOnlyList<Chart> Charts { get; }

    /// <summary>The newest first.</summary>
    public IReadOnlyList<(string When, string Text)> Warnings { get; }

    public string Headline => Latest switch
    {
        null => "Waiting for the first measurement.",
        _ when Session.IsOver() =>
            $"The day is over. It earned {Amount(Earned.Profit)}, {FirmingWords.AfterPenalties(Earned)}.",
        var point => $"{When(point)}: export {Amount(point.ExportKw)} kW{BatteryOrder(point)}{Curtailment(point)}.",
    };

    public IEnumerable<Figure> Figures
    {
        get
        {
            var engagement = Amount(Session.Setup.EngagementKw[Latest?.Period ?? 0]);
            yield return new("Earned so far", Amount(Earned.Profit), FirmingWords.AfterPenalties(Earned));
            yield return new("Export", Power(Latest?.ExportKw), $"against an engagement of {engagement} kW");
            yield return new("Available", Power(Latest?.AvailableKw), $"used: {Power(Latest?.GenerationKw)}");
            if (Session.Setup.Plant.Battery is { } battery)
            {
                var stored = Latest?.StoredKwh ?? FirmingTraces.InitialKwh(battery);
                var note = Latest is { HasReachableFinalKwh: true }
                    ? $"can only end at {Amount(Latest.ReachableFinalKwh)} kWh"
                    : $"of {Amount(battery.CapacityKwh)} kWh";
                yield return new("Battery charge", $"{Amount(stored)} kWh", note);
            }
        }
    }

    private SetPoint? Latest => Session.SetPoints.LastOrDefault();

    private Earnings Earned => Session.Earnings ?? new();

    private static string Power(double? kw) => kw is null ? "-" : $"{Amount(kw.Value)} kW";

    private static string BatteryOrder(SetPoint point) => (Amount(point.ChargeKw), Amount(point.DischargeKw)) switch
    {
        (not "0" and var charge, _) => $", charge at {charge} kW",
        (_, not "0" and var discharge) => $", discharge at {discharge} kW",
        _ => "",
    };

    private static string Curtailment(SetPoint point) =>
        Amount(point.AvailableKw - point.GenerationKw) is not "0" and var cut ? $", curtail {cut} kW" : "";

    private string When(SetPoint point) =>
        timeline.TimeAt(point.Period) is { } time ? $"{time:HH:mm}" : $"Hour {timeline.HoursAt(point.Period):0.##}";
}
