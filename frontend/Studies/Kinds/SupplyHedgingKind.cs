using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.ChanceWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class SupplyHedgingKind() : StudyKind(Study.KindOneofCase.SupplyHedging, "Supply hedging")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.SupplyHedging, result.SupplyHedging);
        Table[] methods = plan.Comparison.Count > 1 ? [ChanceTables.Comparison(plan.Comparison, "Cost")] : [];
        if (plan.Sources.Count == 0)
        {
            var headline = plan.Report.Infeasibility is { HasPeriod: true } fault
                ? $"In period {fault.Period + 1} the sources can deliver only {Amount(fault.Reachable)} MW of the "
                    + $"{Amount(fault.Required)} MW expected."
                : NoPlan(plan.Report, plan.HasMaxReliability ? plan.MaxReliability : null);
            return new Summary(headline, [], methods, plan.Report);
        }

        return new Summary(
            $"{Decision(asked, plan)} {Risk(asked, plan)}",
            Figures(asked, plan),
            [Schedule(study, plan), Sources(asked, plan), .. methods],
            plan.Report);
    }

    private static string Decision(SupplyHedgingStudy study, SupplyHedgingResult plan)
    {
        var contracts = plan.Sources.Where((_, i) => study.Sources[i].Kind == SourceKind.Contract).ToList();
        var signing = (contracts.Count, contracts.FindAll(contract => contract.ScheduledMw.Max() > 1e-6)) switch
        {
            (0, _) => "Line up",
            (_, []) => "Sign no contract, and line up",
            (_, [var only]) => $"Sign “{Violations.Excerpt(only.Name)}”, and line up",
            var (count, signed) => $"Sign {signed.Count} of the {count} contracts, and line up",
        };
        return $"{signing} {Amount(SupplyMwh(study, plan))} MWh in all, for {Amount(plan.Cost)}.";
    }

    private static string Risk(SupplyHedgingStudy study, SupplyHedgingResult plan)
    {
        var promise = study.HasMaxSurplusMw
            ? $"Supply then covers the load in every period, with at most {Amount(study.MaxSurplusMw)} MW to spare,"
            : "The load is then covered in every period";
        var share = Percent(plan.HasReliability ? plan.Reliability : plan.SimulatedReliability);
        var how = study.Load.Sample is not null ? $"in {share} of the scenarios that the plan was fitted to"
            : plan.HasReliability ? $"with probability {share}"
            : $"in {share} of the simulated outcomes at the ends of the ranges";
        return plan.SimulatedUpper < study.Reliability && !plan.Comparison[0].GuaranteesReliability
            ? $"{promise} {how}; this method misses the {Percent(study.Reliability)} asked for."
            : $"{promise} {how}.";
    }

    private static Figure[] Figures(SupplyHedgingStudy study, SupplyHedgingResult plan)
    {
        var (own, loadMwh) = (plan.Comparison[0], study.PeriodHours * plan.ExpectedLoadMw.Sum());
        var guarantee = !own.GuaranteesReliability ? "the method does not guarantee it"
            : study.Load.Sample is null ? "the method guarantees it"
            : "guaranteed on these scenarios only";
        return
        [
            new(
                "Expected cost",
                Amount(plan.Cost),
                plan.HasLowerBound && plan.LowerBound > 0
                    ? $"no plan keeps the promise for less than {Amount(plan.LowerBound)}"
                    : Name(own.Method)),
            new(
                "Expected margin",
                $"{Amount(SupplyMwh(study, plan) - loadMwh)} MWh",
                $"over a load of {Amount(loadMwh)} MWh"),
            new("Promised reliability", Percent(study.Reliability), guarantee),
            Simulated(
                plan.SimulatedReliability, plan.SimulatedLower, plan.SimulatedUpper, plan.SimulationCount, "outcome"),
        ];
    }

    private static Table Schedule(Study study, SupplyHedgingResult plan)
    {
        var supply = plan.ExpectedLoadMw.Select((_, t) => plan.Sources.Sum(source => source.ExpectedMw[t]));
        return new Table("schedule", "Schedule",
        [
            new Timeline(study, study.SupplyHedging.PeriodHours, plan.ExpectedLoadMw.Count).StartColumn(),
            .. plan.Sources.Select((source, i) =>
                Column.Numbers($"source_{i + 1}_mw", $"{source.Name} (MW)", source.ScheduledMw, Tenths)),
            Column.Numbers("expected_supply_mw", "Expected supply (MW)", supply, Tenths),
            Column.Numbers("expected_load_mw", "Expected load (MW)", plan.ExpectedLoadMw, Tenths),
            Column.Numbers("failure_share", "Risk", plan.FailureShares, Percent),
        ]);
    }

    private static Table Sources(SupplyHedgingStudy study, SupplyHedgingResult plan) => new("sources", "Sources",
    [
        Column.Ordinals("source", "Source", plan.Sources.Count),
        Column.Texts("name", "Name", plan.Sources.Select(source => source.Name)),
        Column.Numbers(
            "scheduled_mwh", "Scheduled (MWh)", plan.Sources.Select(one => Mwh(study, one.ScheduledMw)), Amount),
        Column.Numbers(
            "expected_mwh", "Expected (MWh)", plan.Sources.Select(one => Mwh(study, one.ExpectedMw)), Amount),
        Column.Numbers("cost", "Cost", plan.Sources.Select(source => source.Cost), Amount),
    ]);

    private static double SupplyMwh(SupplyHedgingStudy study, SupplyHedgingResult plan) =>
        plan.Sources.Sum(source => Mwh(study, source.ExpectedMw));

    private static double Mwh(SupplyHedgingStudy study, IEnumerable<double> mw) => study.PeriodHours * mw.Sum();

    private static string Tenths(double value) => Fixed(value, 1);
}
