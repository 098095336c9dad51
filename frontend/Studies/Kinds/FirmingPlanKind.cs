using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class FirmingPlanKind() : StudyKind(Study.KindOneofCase.FirmingPlan, "Firming plan")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.FirmingPlan, result.FirmingPlan);
        if (plan.Report.Termination == Termination.Infeasible)
        {
            return new Summary("No engagement meets the limits of this study.", [], [], plan.Report);
        }

        var energy = $"{Amount(plan.EngagementKw.Sum() * asked.PeriodHours)} kWh";
        var peak = $"{Amount(plan.EngagementKw.Max())} kW";
        return new Summary(
            $"Nominate {energy}, at up to {peak}. {Risk(asked, plan)}",
            [new("Engagement", energy, $"at up to {peak}"), .. Profits(asked, plan)],
            FirmingPlanTables.Of(study, plan),
            plan.Report);
    }

    private static string Risk(FirmingPlanStudy study, FirmingPlanResult plan) => plan switch
    {
        { HasWorstCaseProfit: true } =>
            $"That can earn {Amount(plan.Profit)} on the median forecast, and {Amount(plan.WorstCaseProfit)} at worst "
                + $"if generation falls to {FirmingWords.LowPath(study.Robust)} in up to "
                + $"{Count(plan.Budget, "period")}. A worse day can earn less.",
        { HasExpectedProfit: true } =>
            $"That can earn {Amount(plan.ExpectedProfit)} on average over "
                + $"{Count(plan.ScenarioProfits.Count, "scenario")}, and {Amount(plan.Cvar)} in the worst "
                + $"{Tail(study)} of them.",
        _ => $"That earns {Amount(plan.Profit)} if generation follows {FirmingWords.PlannedPath(study)}. "
            + "The plan does not guard against less.",
    };

    private static Figure[] Profits(FirmingPlanStudy study, FirmingPlanResult plan) => plan switch
    {
        { HasWorstCaseProfit: true } =>
        [
            new("Profit on the median", Amount(plan.Profit), FirmingWords.AfterPenalties(plan.Schedule.Earnings)),
            new(
                "Worst-case profit",
                Amount(plan.WorstCaseProfit),
                Amount(plan.UpperBound - plan.LowerBound) is not "0" and var gap
                    ? $"within {gap} of the best possible"
                    : "the best possible"),
            new("Low periods allowed", $"{plan.Budget:N0}", $"of {plan.EngagementKw.Count:N0}"),
        ],
        { HasExpectedProfit: true } =>
        [
            new("Expected profit", Amount(plan.ExpectedProfit), "each scenario operated with foresight"),
            new($"Worst {Tail(study)}", Amount(plan.Cvar), "their mean profit (CVaR)"),
            new("Worst scenario", Amount(plan.ScenarioProfits.Min()), $"best: {Amount(plan.ScenarioProfits.Max())}"),
        ],
        _ =>
        [
            new("Profit", Amount(plan.Profit), FirmingWords.AfterPenalties(plan.Schedule.Earnings)),
            Curtailed(plan.Schedule, study.PeriodHours),
        ],
    };

    private static Figure Curtailed(FirmingSchedule schedule, double hours)
    {
        var (available, used) = (schedule.AvailableKw.Sum() * hours, schedule.GenerationKw.Sum() * hours);
        return new("Curtailed", $"{Amount(available - used)} kWh", $"of {Amount(available)} kWh available");
    }

    private static string Tail(FirmingPlanStudy study) =>
        Percent(study.ExpectedProfit is { HasCvarTail: true } planner ? planner.CvarTail : 0.1);
}
