using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Volumes between their limits, as in figure 2 of van Ackooij et al.</summary>
internal sealed class LevelCharts(HydroValleyStudy study, HydroValleyResult plan, TimeAxis time)
{
    public const string Help =
        "The schedule is fixed in advance, so a level with a random inflow grows less certain with every period.";

    // The central share of a Gaussian, and how many standard deviations it reaches to each side.
    private static readonly (string Name, double Reach, double Opacity)[] Bands =
        [("99%", 2.5758, 0.12), ("80%", 1.2816, 0.22)];

    public IEnumerable<Exhibit> OfPlan() => study.Reservoirs.Select((reservoir, n) =>
        plan.Fans.FirstOrDefault(fan => fan.Reservoir == reservoir.Name) is { } fan
            ? Fan($"level-{n}", reservoir.Name, Risk(fan), fan, scaledTo: [fan])
            : Certain($"level-{n}", reservoir, plan.Reservoirs[n]));

    /// <summary>The reservoir that the plan puts most at risk, under each method and on one scale.</summary>
    public IEnumerable<Exhibit> ByMethod()
    {
        var name = plan.Fans.Where(fan => fan.Method == plan.Fans[0].Method)
            .MaxBy(fan => fan.BelowShare.Sum() + fan.AboveShare.Sum())!.Reservoir;
        var fans = plan.Fans.Where(fan => fan.Reservoir == name).ToList();
        return fans.Where(_ => fans.Count > 1).Select((fan, i) =>
            Fan($"method-{i}", $"{name}: {ChanceWords.Name(fan.Method)}", Risk(fan), fan, scaledTo: fans));
    }

    private static IEnumerable<double> Edge(LevelFan fan, double reach) =>
        fan.MeanM3.Zip(fan.StandardDeviationM3, (mean, deviation) => mean + (reach * deviation));

    private string Risk(LevelFan fan)
    {
        var (t, share) = fan.BelowShare.Zip(fan.AboveShare, (below, above) => below + above).Index()
            .MaxBy(period => period.Item);
        var side = fan.BelowShare[t] == 0 ? "too high" : fan.AboveShare[t] == 0 ? "too low" : "off limits";
        return share > 0
            ? $"The risk is greatest at {time.Label(t + 1)}, when it is {side} on {Percent(share)} of the paths."
            : "It keeps its limits on every simulated path.";
    }

    private Chart Fan(string id, string title, string caption, LevelFan fan, List<LevelFan> scaledTo)
    {
        var reservoir = study.Reservoirs.First(one => one.Name == fan.Reservoir);
        var bands = Bands.SelectMany(band => Traces.Between(
            Line(band.Name, Edge(fan, -band.Reach), Ink.Plan),
            Line(band.Name, Edge(fan, band.Reach), Ink.Plan),
            Ink.Plan.Faded(band.Opacity)));
        var paths = fan.Paths.GroupBy(path => path.KeepsLimits).OrderBy(group => !group.Key).SelectMany(group =>
        {
            var (name, ink) = group.Key ? ("Path", Ink.Given) : ("Path off limits", Ink.Contrast);
            return group.Select((path, i) => Line(name, path.VolumeM3, ink).AsStrand(ink, isFirst: i == 0));
        });
        var expected = Line("Expected", fan.MeanM3, Ink.Plan);
        var chart = Between(id, title, caption, reservoir, [.. bands, .. paths, expected]);
        var shown = scaledTo.SelectMany(one => Edge(one, -3).Concat(Edge(one, 3))).Concat(Limits(reservoir)).ToList();
        var margin = (shown.Max() - shown.Min()) / 30;
        chart.Layout.YAxis[0].Range = [shown.Min() - margin, shown.Max() + margin];
        return chart;

        Scatter Line(string name, IEnumerable<double> volumes, Ink ink) =>
            Traces.Line(name, volumes.Prepend(reservoir.InitialVolumeM3), ink);
    }

    private Chart Certain(string id, ValleyReservoir reservoir, ReservoirSchedule schedule) => Between(
        id,
        reservoir.Name,
        $"Its inflows are certain. It moves between {Amount(schedule.VolumeM3.Min())} and "
            + $"{Amount(schedule.VolumeM3.Max())} m³.",
        reservoir,
        [Traces.Line("Volume", schedule.VolumeM3.Prepend(reservoir.InitialVolumeM3), Ink.Plan)]);

    private Chart Between(string id, string title, string caption, ValleyReservoir reservoir, Scatter[] volumes)
    {
        var limits = Limits(reservoir).Chunk(study.PricePerMwh.Count)
            .Select(side => Traces.Line("Limits", side.Prepend(side[0]), Ink.Given).Dashed()).ToList();
        limits.ForEach(side => (side.LegendGroup, side.ShowLegend) = ("Limits", side == limits[0]));
        return new Chart(id, title, caption, time.Create(), Axes.Up("Volume (m³)", ".4~s"))
        {
            Traces = [.. volumes, .. limits],
        };
    }

    /// <summary>The least volume of each period, and then the greatest.</summary>
    private IEnumerable<double> Limits(ValleyReservoir reservoir) => study.PricePerMwh
        .Select((_, t) => reservoir.MinVolumeM3.ElementAtOrDefault(t))
        .Concat(reservoir.MaxVolumeM3.Take(study.PricePerMwh.Count));
}
