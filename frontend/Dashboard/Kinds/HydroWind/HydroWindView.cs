using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class HydroWindView : KindView
{
    private const int WindPathsShown = 40;

    public override Study.KindOneofCase Case => Study.KindOneofCase.HydroWind;

    public override string Name => "hydro-wind";

    public override Topic Topic => Topic.Market;

    public override string Question => "How much hydro power can I sell tomorrow?";

    public override string Answer =>
        "Your hydro plant backs a wind farm that serves a local demand. Say how sure you must be of covering that "
        + "demand. You get the sale, the price of that promise, and an independent check.";

    public override IReadOnlyList<FormSection> Form => HydroWindForm.Sections;

    public override Study ExampleStudy()
    {
        var study = base.ExampleStudy();
        study.HydroWind.Sweep ??= new();
        study.HydroWind.StressTest ??= new();
        PrepareForDisplay(study);
        return study;
    }

    public override void PrepareForDisplay(Study study)
    {
        if (study.HydroWind.WindPathCount == 0)
        {
            study.HydroWind.WindPathCount = WindPathsShown;
        }
    }

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.HydroWind, result.HydroWind);
        var time = new TimeAxis(new Timeline(study, asked.PeriodHours, asked.PricePerMwh.Count));
        return
        [
            new("The plan", "", [.. HydroWindPlanCharts.Of(asked, plan, time)]),
            new("The risk", "", [.. HydroWindRiskCharts.Of(asked, plan, time)]),
            new("Stress test", HydroWindStressCharts.Help, [.. HydroWindStressCharts.Of(plan.StressTest)]),
        ];
    }

    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        var highest = result.HydroWind.MaxReliability;
        if (highest <= 0 || highest > study.HydroWind.Reliability)
        {
            return null;
        }

        var lowered = study.Clone();
        lowered.HydroWind.Reliability = Remedy.JustBelow(highest);
        return new Remedy($"Plan for {Words.Percent(lowered.HydroWind.Reliability)} instead", lowered);
    }
}
