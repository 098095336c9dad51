using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class SupplyHedgingView : KindView
{
    private const int MostBars = 10;

    // Sources of one kind share a hue, from dark to light.
    private static readonly Dictionary<SourceKind, Ink[]> Inks = new()
    {
        [SourceKind.Contract] = [new("#8d6bb8"), new("#c9a3dd")],
        [SourceKind.Renewable] = [new("#58b08a"), new("#9ad3b9")],
        [SourceKind.Thermal] = [new("#4a5a8f"), new("#2b83cf"), new("#7cb9ea")],
        [SourceKind.Hydro] = [new("#16a5b8"), new("#7fd0db")],
        [SourceKind.Market] = [new("#dd7a0b"), new("#efb765")],
    };

    public override Study.KindOneofCase Case => Study.KindOneofCase.SupplyHedging;

    public override string Name => "supply-hedging";

    public override Topic Topic => Topic.Market;

    public override string Question => "Which supply should I line up for an uncertain load?";

    public override string Answer =>
        "Give your units, contracts and markets, and what you know of the load and of failures. You get the cheapest "
        + "mix that covers every period with your probability, and an independent check.";

    public override IReadOnlyList<FormSection> Form => SupplyHedgingForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.SupplyHedging, result.SupplyHedging);
        if (plan.Sources.Count == 0)
        {
            return [];
        }

        var time = new TimeAxis(new Timeline(study, asked.PeriodHours, plan.ExpectedLoadMw.Count));
        List<(SourcePlan Plan, Ink Ink)> used =
        [
            .. Inks.SelectMany(kind => plan.Sources
                .Where((source, i) => asked.Sources[i].Kind == kind.Key && source.ScheduledMw.Max() > 1e-6)
                .Select((source, k) => (source, kind.Value[k % kind.Value.Length]))),
        ];
        return
        [
            new("The plan", "", [Mix(plan, used, time), Costs(asked, plan, used), Risk(asked, plan, time)]),
            new("The methods side by side", "", [.. MethodCharts.Of(plan.Comparison, asked.Reliability, "Cost")]),
        ];
    }

    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        var (highest, lowered) = (result.SupplyHedging.MaxReliability, study.Clone());
        lowered.SupplyHedging.Reliability = Remedy.JustBelow(highest);
        return highest < study.SupplyHedging.Reliability && lowered.SupplyHedging.Reliability > 0
            ? new Remedy($"Plan for {Percent(lowered.SupplyHedging.Reliability)} instead", lowered)
            : null;
    }

    private static Chart Mix(SupplyHedgingResult plan, List<(SourcePlan Plan, Ink Ink)> used, TimeAxis time)
    {
        var margins = plan.ExpectedLoadMw.Select((load, t) => used.Sum(one => one.Plan.ExpectedMw[t]) - load).ToList();
        return new Chart(
            "mix",
            "The mix against the load",
            "What each source delivers on average. The part above the load is the hedge: "
                + $"from {Amount(margins.Min())} to {Amount(margins.Max())} MW.",
            time.Create(),
            Axes.UpFromZero("Power (MW)"))
        {
            IsWide = true,
            Traces = [.. used.Select(Layer), Traces.Steps("Expected load", plan.ExpectedLoadMw, Ink.Foreground)],
        };

        static Scatter Layer((SourcePlan Plan, Ink Ink) source)
        {
            var layer = Traces.Steps(Chart.Literal(source.Plan.Name), source.Plan.ExpectedMw, source.Ink);
            (layer.StackGroup, layer.FillColor, layer.Line.Width) = ("supply", source.Ink.Faded(0.8), 0);
            return layer;
        }
    }

    private static Ranking Costs(
        SupplyHedgingStudy study, SupplyHedgingResult plan, List<(SourcePlan Plan, Ink Ink)> used)
    {
        var caption = $"The plan uses {used.Count} of {Count(plan.Sources.Count, "source")}."
            + (used.Count > MostBars ? " The table has the rest." : "");
        var rows = used.OrderByDescending(one => Math.Abs(one.Plan.Cost)).Take(MostBars).Select(one => new Ranking.Row(
            one.Plan.Name,
            Amount(one.Plan.Cost),
            $"for {Amount(study.PeriodHours * one.Plan.ExpectedMw.Sum())} MWh",
            one.Plan.Cost,
            Math.Max(0, -one.Plan.Cost),
            one.Ink));
        return new Ranking("costs", "Where the money goes", caption) { Rows = [.. rows] };
    }

    private static Chart Risk(SupplyHedgingStudy study, SupplyHedgingResult plan, TimeAxis time)
    {
        var up = Axes.UpFromZero("Share of outcomes");
        up.TickFormat = ".2~%";
        return new Chart(
            "risk",
            "Where the risk lies",
            $"No period fails in more than {Percent(plan.FailureShares.Max())} of the simulated outcomes. In "
                + $"{Percent(1 - plan.SimulatedReliability)}, at least one does.",
            time.Create(),
            up)
        {
            Traces =
            [
                Traces.Area(study.HasMaxSurplusMw ? "Outside the band" : "Shortfall", plan.FailureShares, Ink.Contrast),
            ],
        };
    }
}
