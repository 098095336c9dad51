using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class HydroWindKind() : StudyKind(Study.KindOneofCase.HydroWind, "Hydro-wind plan")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.HydroWind, result.HydroWind);
        var tables = HydroWindTables.Of(study, plan);
        return plan.Report.Termination == Termination.Infeasible
            ? new Summary(NoPlan(asked, plan), [], tables, plan.Report)
            : new Summary($"{Decision(asked, plan)} {Risk(asked, plan)}", Figures(asked, plan), tables, plan.Report);
    }

    private static string NoPlan(HydroWindStudy study, HydroWindResult plan) => plan.MaxReliability > 0
        ? $"No plan was found for a reliability of {Percent(study.Reliability)}. "
            + $"The highest found is {Percent(plan.MaxReliability)}."
        : "No plan meets the limits of this study.";

    private static string Decision(HydroWindStudy study, HydroWindResult plan) =>
        $"Sell {Energy(study, plan.SaleMw)} a day ahead for {Amount(plan.Profit)}, "
        + $"and keep {Energy(study, plan.SupportMw)} to back the wind.";

    private static string Risk(HydroWindStudy study, HydroWindResult plan) =>
        $"The chance that demand is covered in every period is {Percent(plan.Reliability)}, which leaves a risk of "
        + $"{Percent(1 - plan.Reliability)} that it is not"
        + (study.Reliability > 0 ? "." : "; this plan promises nothing.")
        + (plan.History is { } history
            ? $" On measured wind it would have been covered {Percent(history.Reliability)} of the time."
            : "");

    private static Figure[] Figures(HydroWindStudy study, HydroWindResult plan) =>
    [
        new("Day-ahead profit", Amount(plan.Profit), PriceOfPromise(study, plan)),
        new("Final volume", $"{Amount(plan.VolumeM3[^1])} m³", $"from {Amount(study.Hydro.InitialVolumeM3)} m³"),
        new("Promised reliability", Percent(study.Reliability), $"computed for this plan: {Percent(plan.Reliability)}"),
        new(
            "Simulated reliability",
            Percent(plan.SimulatedReliability),
            $"99% interval {Percent(plan.Simulation.Lower)} to {Percent(plan.Simulation.Upper)}, "
                + $"from {plan.Simulation.PathCount:N0} independent wind paths"),
        .. plan.History is null ? [] : new[] { Historical(plan.History) },
        .. plan.HasBound ? new[] { ProvenGap(plan) } : [],
    ];

    private static Figure ProvenGap(HydroWindResult plan) => new(
        "Proven gap",
        plan.Gap < 1e-6 ? "under 0.0001%" : $"{100 * plan.Gap:0.####}%",
        $"no plan that keeps the promise earns more than {Amount(plan.Bound)}");

    private static Figure Historical(HistoricalCheck history) => new(
        "Historical reliability",
        Percent(history.Reliability),
        $"99% interval {Percent(history.Lower)} to {Percent(history.Upper)}, from "
            + $"{Count(history.WindowCount, "window")}, worth {history.IndependentWindowCount:N0} independent");

    private static string PriceOfPromise(HydroWindStudy study, HydroWindResult plan)
    {
        var neglecting = plan.StressTest?.RiskNeglectingProfit
            ?? plan.Sweep.FirstOrDefault(point => point is { PromisedReliability: 0, Feasible: true })?.Profit;
        return study.Reliability > 0 && neglecting > plan.Profit
            ? $"{Amount(neglecting.Value - plan.Profit)} less than with no promise"
            : "in the unit of the prices";
    }

    private static string Energy(HydroWindStudy study, IEnumerable<double> powerMw) =>
        $"{Amount(powerMw.Sum() * study.PeriodHours)} MWh";
}
