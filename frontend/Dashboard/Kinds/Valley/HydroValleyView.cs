using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Components.Parts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class HydroValleyView : KindView
{
    private const int LevelPathsShown = 30;

    public override Study.KindOneofCase Case => Study.KindOneofCase.HydroValley;

    public override string Name => "hydro-valley";

    public override Topic Topic => Topic.Plants;

    public override string Question => "How do I run a valley when the inflows are uncertain?";

    public override string Answer =>
        "Give the reservoirs, their turbines and pumps, and how sure you must be that no level passes its limits. You "
        + "get the schedule, the range of each level, and what simpler methods would risk.";

    public override IReadOnlyList<FormSection> Form => HydroValleyForm.Sections;

    public override Study ExampleStudy()
    {
        var study = base.ExampleStudy();
        PrepareForDisplay(study);
        return study;
    }

    public override void PrepareForDisplay(Study study)
    {
        if (study.HydroValley.LevelPathCount == 0)
        {
            study.HydroValley.LevelPathCount = LevelPathsShown;
        }
    }

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.HydroValley, result.HydroValley);
        var time = new TimeAxis(new Timeline(study, asked.PeriodHours, asked.PricePerMwh.Count));
        var levels = new LevelCharts(asked, plan, time);
        return plan.Reservoirs.Count == 0 ? [] :
        [
            new("The plan", "", [Map(asked, plan), Output(asked, plan, time)]),
            new("The levels", plan.Fans.Count > 0 ? LevelCharts.Help : "", [.. levels.OfPlan()]),
            .. plan.Fans.Take(1).Select(_ => new ChartGroup(
                "The methods side by side",
                "Every plan meets the same simulated inflows.",
                [.. MethodCharts.Of(plan.Comparison, asked.Reliability, "Gain"), .. levels.ByMethod()])),
        ];
    }

    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        var (highest, lowered) = (result.HydroValley.MaxReliability, study.Clone());
        lowered.HydroValley.Reliability = Remedy.JustBelow(highest);
        return highest < study.HydroValley.Reliability && lowered.HydroValley.Reliability > 0
            ? new Remedy($"Plan for {Percent(lowered.HydroValley.Reliability)} instead", lowered)
            : null;
    }

    private static Custom Map(HydroValleyStudy study, HydroValleyResult plan) => new(
        "valley",
        "The valley",
        "Water runs from left to right, in rivers as wide as their mean flow. A gauge spans a reservoir's last limits: "
            + "the bar is its expected volume at the end, and the mark that at the start.",
        typeof(ValleyMap))
    {
        IsWide = true,
        Parameters = { [nameof(ValleyMap.Drawing)] = new ValleyDrawing(study, plan) },
    };

    private static Chart Output(HydroValleyStudy study, HydroValleyResult plan, TimeAxis time)
    {
        var (made, taken) = (Total(plan.Turbines), Total(plan.Pumps));
        return new Chart(
            "output",
            "Output against price",
            $"All turbines together give at most {Amount(made.Max())} MW"
                + (taken.Max() > 0 ? $", and the pumps take up to {Amount(taken.Max())} MW." : "."),
            time.Create(),
            Axes.UpFromZero("Power (MW)"),
            Axes.Right("Price (per MWh)"))
        {
            IsWide = true,
            Traces =
            [
                Traces.Area("Generation", made, Ink.Plan),
                .. plan.Pumps.Take(1).Select(_ => Traces.Area("Pumping", taken, Ink.Given).Dashed("dot")),
                Traces.Steps("Price", study.PricePerMwh, Ink.Contrast).OnRight(),
            ],
        };

        double[] Total(IList<MachineSchedule> machines) =>
            [.. study.PricePerMwh.Select((_, t) => machines.Sum(machine => machine.PowerMw[t]))];
    }
}
