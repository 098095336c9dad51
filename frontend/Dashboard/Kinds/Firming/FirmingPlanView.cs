using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class FirmingPlanView : KindView
{
    private const string Foresight =
        "These profits assume that the battery is run knowing the whole day, so a controller earns somewhat less. "
        + "A backtest shows how much.";

    public override Study.KindOneofCase Case => Study.KindOneofCase.FirmingPlan;

    public override string Name => "firming";

    public override Topic Topic => Topic.Market;

    public override string Question => "What should my solar or wind plant nominate?";

    public override string Answer =>
        "Your plant has a battery, and pays for missing what it nominates. Give tomorrow's forecast and say how wary "
        + "you are. You get the engagement, its worst case, and a control room to run the day in.";

    public override IReadOnlyList<FormSection> Form => FirmingPlanForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.FirmingPlan, result.FirmingPlan);
        var time = new TimeAxis(new Timeline(study, asked.PeriodHours, plan.EngagementKw.Count));
        return
        [
            new("The plan", Foresight, [.. FirmingPlanCharts.Of(asked, plan, time)]),
            new("The risk", "", [.. FirmingRiskCharts.Of(asked, plan, time)]),
        ];
    }

    public override SessionSetup DayToControl(Study study, StudyResult result)
    {
        var (asked, plan) = (study.FirmingPlan, result.FirmingPlan);

        // A plan over the user's own scenarios may have no forecast. A controller then expects their mean.
        var forecast = asked.Forecast?.Clone() ?? new();
        if (forecast.Point() is null)
        {
            forecast.PointKw.AddRange(plan.Schedule.AvailableKw);
        }

        return new SessionSetup
        {
            Name = study.Name,
            Start = study.Start,
            TimeZone = study.TimeZone,
            PeriodHours = asked.PeriodHours,
            Plant = asked.Plant,
            Contract = asked.Contract,
            EngagementKw = { plan.EngagementKw },
            Forecast = forecast,
        };
    }
}
