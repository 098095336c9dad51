using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// Where a valley's parts lie on the page, in pixels. A reservoir's column is its distance from the valley's end. Each
/// top reservoir has a row of its own, and any other lies midway between those that feed it.
/// </summary>
public sealed class ValleyDrawing
{
    internal const int BoxWidth = 190;
    internal const int BoxHeight = 84;
    internal const int Padding = 12;
    internal const int GaugeWidth = BoxWidth - (2 * Padding);

    private const int RiverLength = 160;
    private const int RowPitch = 130;
    private const int Headroom = 46;
    private const int LongestName = 22;

    private readonly HydroValleyStudy study;
    private readonly HydroValleyResult plan;
    private readonly Dictionary<string, (int Depth, double Row)> places = [];
    private readonly int columnCount;
    private int rowCount;

    internal ValleyDrawing(HydroValleyStudy study, HydroValleyResult plan)
    {
        (this.study, this.plan) = (study, plan);
        PlaceAbove("", depth: 0);
        columnCount = places.Values.Max(place => place.Depth) + 1;
        Basins = [.. study.Reservoirs.Zip(plan.Reservoirs, BasinOf)];
        Rivers = [.. study.Reservoirs.Select(RiverOf)];
        Lifts = [.. study.Pumps.Zip(plan.Pumps).GroupBy(pump => (pump.First.From, pump.First.To)).Select(pumps =>
            LiftOf(pumps.Key.From, pumps.Key.To, [.. pumps.Select(pump => pump.Second)]))];
    }

    internal int Width => columnCount * (BoxWidth + RiverLength);

    internal int Height => Headroom + ((rowCount - 1) * RowPitch) + BoxHeight + 2;

    internal IReadOnlyList<Basin> Basins { get; }

    internal IReadOnlyList<Link> Rivers { get; }

    internal IReadOnlyList<Link> Lifts { get; }

    private static string Short(string name) => name.EnumerateRunes().Count() > LongestName
        ? $"{string.Concat(name.EnumerateRunes().Take(LongestName - 1))}…"
        : name;

    /// <returns>The rows of the reservoirs that feed this one.</returns>
    private List<double> PlaceAbove(string name, int depth) =>
    [
        .. study.Reservoirs.Where(reservoir => reservoir.Downstream == name).Select(reservoir =>
        {
            var above = PlaceAbove(reservoir.Name, depth + 1);
            places[reservoir.Name] = (depth, above is [] ? rowCount++ : (above[0] + above[^1]) / 2);
            return places[reservoir.Name].Row;
        }),
    ];

    private (double X, double Y) Corner(string name) => (
        1 + ((columnCount - 1 - places[name].Depth) * (BoxWidth + RiverLength)),
        Headroom + (places[name].Row * RowPitch));

    private Basin BasinOf(ValleyReservoir reservoir, ReservoirSchedule schedule)
    {
        var ((x, y), last) = (Corner(reservoir.Name), schedule.VolumeM3.Count - 1);
        var (least, most) = (reservoir.MinVolumeM3.ElementAtOrDefault(last), reservoir.MaxVolumeM3[last]);
        var mean = schedule.InflowM3PerS.Average();
        var inflow = reservoir.InflowSeries != "" ? $"random inflow, {Amount(mean)} m³/s"
            : mean != 0 ? $"certain inflow, {Amount(mean)} m³/s"
            : "no inflow of its own";
        var (start, end) = (reservoir.InitialVolumeM3, schedule.VolumeM3[last]);
        var volumes = $"{Amount(start / 1e6)} → {Amount(end / 1e6)} hm³";
        return new Basin(x, y, reservoir.Name, Short(reservoir.Name), inflow, volumes, Gauge(start), Gauge(end));

        double Gauge(double volume) =>
            Math.Round(GaugeWidth * (most > least ? Math.Clamp((volume - least) / (most - least), 0, 1) : 1), 1);
    }

    private Link RiverOf(ValleyReservoir reservoir, int n)
    {
        var (x, y) = Corner(reservoir.Name);
        (x, y) = (x + BoxWidth, y + (BoxHeight / 2));
        var (bend, end) = (x + (0.55 * RiverLength), x + RiverLength - 14);
        var level = reservoir.Downstream == "" ? y : Corner(reservoir.Downstream).Y + (BoxHeight / 2);
        level += Math.Clamp((y - level) / 4, -BoxHeight / 3, BoxHeight / 3);

        var widest = study.Reservoirs.Select((_, other) => MeanRelease(other)).Max();
        var turbines = TurbinesOf(n).ToList();
        var delay = reservoir is { DelayHours: > 0, Downstream: not "" } ? $", {reservoir.DelayHours:0.##} h" : "";
        return new Link(
            $"M{x},{y} H{bend} C{bend + 35},{y} {end - 35},{level} {end},{level}",
            Math.Round(2 + (widest > 0 ? 7 * MeanRelease(n) / widest : 0), 1),
            x + 8,
            y,
            turbines.Count == 0 ? "no turbine" : Energy(turbines),
            $"{Amount(MeanRelease(n))} m³/s{delay}");
    }

    private Link LiftOf(string from, string to, List<MachineSchedule> pumps)
    {
        var (start, end) = (Corner(from), Corner(to));
        var (left, right, top) = (start.X + (0.4 * BoxWidth), end.X + (0.6 * BoxWidth), Math.Min(start.Y, end.Y) - 30);
        return new Link(
            $"M{left},{start.Y} V{top} H{right} V{end.Y - 12}",
            Width: 2,
            Math.Min(left, right) + 8,
            top + 4,
            $"pumps with {Energy(pumps)}",
            Below: "");
    }

    private IEnumerable<MachineSchedule> TurbinesOf(int n) =>
        plan.Turbines.Where((_, i) => study.Turbines[i].Reservoir == study.Reservoirs[n].Name);

    private double MeanRelease(int n) =>
        plan.Reservoirs[n].SpillM3PerS.Average() + TurbinesOf(n).Sum(turbine => turbine.FlowM3PerS.Average());

    private string Energy(List<MachineSchedule> machines) =>
        $"{Amount(machines.Sum(machine => machine.PowerMw.Sum()) * study.PeriodHours)} MWh";

    /// <summary>A reservoir. <c>Start</c> and <c>End</c> are its volumes as lengths on its gauge.</summary>
    internal sealed record Basin(
        double X, double Y, string Name, string ShortName, string Inflow, string Volumes, double Start, double End);

    /// <summary>An arrow along an SVG path, with words above and below a point of it.</summary>
    internal sealed record Link(string Path, double Width, double X, double Y, string Above, string Below);
}
