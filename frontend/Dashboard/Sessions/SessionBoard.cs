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

    public IReadOnlyList<Figure> Figures =>
    [
        new(Session.IsOver() ? "Earned" : "Earned so far", Amount(Earned.Profit), FirmingWords.AfterPenalties(Earned)),
        .. Session.IsOver() ? DayTotals() : Present(),
        .. Session.Setup.Plant.Battery is { } battery ? [Charge(battery)] : Array.Empty<Figure>(),
    ];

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

    private Figure[] Present() =>
    [
        new("Export", Power(Latest?.ExportKw), $"nominated: {Power(Session.Setup.EngagementKw[Latest?.Period ?? 0])}"),
        new("Available", Power(Latest?.AvailableKw), Latest is null ? "" : $"used: {Power(Latest.GenerationKw)}"),
    ];

    private Figure[] DayTotals()
    {
        var points = Session.SetPoints;
        var (nominated, used) = (Energy(Session.Setup.EngagementKw), Energy(points.Select(one => one.GenerationKw)));
        return
        [
            new("Export", Energy(points.Select(point => point.ExportKw)), $"nominated: {nominated}"),
            new("Available", Energy(points.Select(point => point.AvailableKw)), $"used: {used}"),
        ];
    }

    private Figure Charge(Battery battery) => new(
        "Battery charge",
        $"{Amount(Latest?.StoredKwh ?? FirmingTraces.InitialKwh(battery))} kWh",
        Latest is { HasReachableFinalKwh: true }
            ? $"can only end at {Amount(Latest.ReachableFinalKwh)} kWh"
            : $"of {Amount(battery.CapacityKwh)} kWh");

    private string Energy(IEnumerable<double> powerKw) => $"{Amount(powerKw.Sum() * timeline.PeriodHours)} kWh";

    private string When(SetPoint point) =>
        timeline.TimeAt(point.Period) is { } time ? $"{time:HH:mm}" : $"Hour {timeline.HoursAt(point.Period):0.##}";
}
