using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Sends a tree to the planners. Series find their place by name; an only series can be anything.</summary>
internal static class TreeHandovers
{
    private static readonly string[] Renewable = ["wind", "solar", "renewable"];
    private static readonly string[] Demand = ["demand", "load"];
    private static readonly string[] Known = ["price", "reserve", .. Demand, .. Renewable];

    public static IEnumerable<Handover> Of(Study study, ScenarioTreeResult built)
    {
        var hours = study.ScenarioTree.Hours();
        var unknown = built.Series is [var only] && !Named(built, Known).Any() ? only : null;
        if ((Named(built, "price").FirstOrDefault() ?? unknown) is { } price)
        {
            var inputs = Envelope(study);
            inputs.PumpedStorage = new() { PeriodHours = hours, Tree = built.Tree, PricePerMwh = { price.Values } };
            yield return new Handover(
                "Schedule pumped storage on this tree", inputs, Paths("pumpedStorage", "pricePerMwh", "startLevelMwh"))
            {
                UnusedSeries = Others(built, price),
            };
        }

        if ((Named(built, Demand).FirstOrDefault() ?? unknown) is { } demand)
        {
            var inputs = Envelope(study);
            inputs.UnitCommitment = new()
            {
                PeriodHours = hours,
                Tree = built.Tree,
                DemandMw = { demand.Values },
                ReserveMw = { Total([.. Named(built, "reserve")]) },
                RenewableMw = { Total([.. Named(built, Renewable)]) },
            };
            yield return new Handover(
                "Commit units on this tree",
                inputs,
                Paths("unitCommitment", "demandMw", "reserveMw", "renewableMw", "minRenewableMw"))
            {
                UnusedSeries = Others(built, [demand, .. Named(built, ["reserve", .. Renewable])]),
            };
        }
    }

    private static IEnumerable<NodeSeries> Named(ScenarioTreeResult built, params string[] words) =>
        built.Series.Where(series => words.Any(word => series.Name.Contains(word, StringComparison.OrdinalIgnoreCase)));

    private static string[] Others(ScenarioTreeResult built, params NodeSeries[] used) =>
        [.. built.Series.Except(used).Select(series => series.Name)];

    // Empty if there is no series.
    private static IEnumerable<double> Total(NodeSeries[] series) =>
        series.Take(1).SelectMany(first => first.Values.Select((_, node) => series.Sum(one => one.Values[node])));

    private static Study Envelope(Study study) => new() { Start = study.Start, TimeZone = study.TimeZone };

    // Every per-node list is replaced, since those in the form belong to another tree.
    private static string[] Paths(string kind, params string[] lists) =>
        ["start", "timeZone", $"{kind}.periodHours", $"{kind}.tree", .. lists.Select(list => $"{kind}.{list}")];
}
