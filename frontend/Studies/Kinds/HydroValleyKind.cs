using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class HydroValleyKind() : StudyKind(Study.KindOneofCase.HydroValley, "Hydro valley")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.HydroValley, result.HydroValley);
        var tables = HydroValleyTables.Of(study, plan);
        if (plan.Reservoirs.Count == 0)
        {
            var headline = ChanceWords.NoPlan(plan.Report, plan.HasMaxReliability ? plan.MaxReliability : null);
            return new Summary(headline, [], tables, plan.Report);
        }

        var isCertain = plan.Fans.All(fan => fan.StandardDeviationM3.Max() == 0);
        var risk = isCertain ? "The inflows are certain, and every level stays within its limits." : Risk(asked, plan);
        Figure[] figures = [.. Gain(plan), .. isCertain ? [] : Reliability(asked, plan)];
        return new Summary($"{Decision(asked, plan)} {risk}", figures, tables, plan.Report);
    }

    private static string Decision(HydroValleyStudy study, HydroValleyResult plan)
    {
        var (made, taken) = (Energy(plan.Turbines), Energy(plan.Pumps));
        return $"Generate {Amount(made)} MWh{(taken > 0 ? $" and pump with {Amount(taken)} MWh" : "")}, "
            + $"for a revenue of {Amount(plan.Revenue)}.";

        double Energy(IEnumerable<MachineSchedule> machines) =>
            machines.Sum(machine => machine.PowerMw.Sum()) * study.PeriodHours;
    }

    private static string Risk(HydroValleyStudy study, HydroValleyResult plan) =>
        $"The chance that every level stays within its limits throughout is {Percent(plan.Reliability)}, which leaves "
        + $"a risk of {Percent(1 - plan.Reliability)} that one does not"
        + (plan.SimulatedUpper < study.Reliability
            ? $"; this method misses the {Percent(study.Reliability)} asked for."
            : ".");

    private static Figure[] Gain(HydroValleyResult plan) =>
    [
        new(
            "Gain",
            Amount(plan.Objective),
            $"the revenue, {(plan.WaterValueChange < 0 ? "less" : "plus")} {Amount(Math.Abs(plan.WaterValueChange))} "
                + "in stored water"),
        .. plan.HasBound
            ? [new("Proven gap", ChanceWords.Gap(plan.Gap), $"no plan gains more than {Amount(plan.Bound)}")]
            : Array.Empty<Figure>(),
    ];

    private static Figure[] Reliability(HydroValleyStudy study, HydroValleyResult plan) =>
    [
        new("Promised reliability", Percent(study.Reliability), PriceOfPromise(plan)),
        ChanceWords.Simulated(
            plan.SimulatedReliability, plan.SimulatedLower, plan.SimulatedUpper, plan.SimulationCount, "inflow path"),
    ];

    private static string PriceOfPromise(HydroValleyResult plan) =>
        plan.Comparison.Skip(1).FirstOrDefault(one => one.Method == ChanceMethod.ExpectedValue && one.HasPlan())
            is { } careless && careless.Objective > plan.Objective
            ? $"for {Amount(careless.Objective - plan.Objective)} less than a plan on expected inflows"
            : $"computed for this plan: {Percent(plan.Reliability)}";
}
