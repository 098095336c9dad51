using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>What is nominated, and how the plant delivers it.</summary>
internal static class FirmingPlanCharts
{
    private const int MostScenariosShown = 40;

    public static IEnumerable<Chart> Of(FirmingPlanStudy study, FirmingPlanResult plan, TimeAxis time)
    {
        yield return Engagement(study, plan, time);
        yield return Export(study, plan, time);
        if (study.Plant.Battery is { CapacityKwh: > 0 } battery)
        {
            yield return Charge(study, battery, plan, time);
        }
    }

    private static Chart Engagement(FirmingPlanStudy study, FirmingPlanResult plan, TimeAxis time)
    {
        var scenarios = (study.ExpectedProfit?.Scenarios ?? []).Take(MostScenariosShown);
        var tolerance = study.Contract.ToleranceKw > 0
            ? $"An export within {Amount(study.Contract.ToleranceKw)} kW of it pays no penalty."
            : "Any miss is penalised.";
        return new Chart(
            "engagement",
            "Engagement against the forecast",
            $"The output to nominate for each period. {tolerance}",
            time.Create(),
            Axes.UpFromZero("Power (kW)"))
        {
            IsWide = true,
            Traces =
            [
                .. FirmingTraces.Fan(study.Forecast, study.Plant),
                .. scenarios.Select((one, i) => Traces.Strand("Scenarios", one.ValuesKw, Ink.Given, i == 0)),
                .. FirmingTraces.Engagement(plan.EngagementKw, study.Contract),
            ],
        };
    }

    private static Chart Export(FirmingPlanStudy study, FirmingPlanResult plan, TimeAxis time) => new(
        "export",
        "Export against price",
        $"If generation follows {FirmingWords.PlannedPath(study)}, the grid gets "
            + $"{Energy(study, plan.Schedule.ExportKw)} of the {Energy(study, plan.Schedule.AvailableKw)} available.",
        time.Create(),
        Axes.UpFromZero("Export (kW)"),
        Axes.Right("Price (per kWh)", Axes.SmallAmounts))
    {
        Traces =
        [
            Traces.Area("Export", plan.Schedule.ExportKw, Ink.Plan),
            Traces.Steps("Price", study.Contract.PricePerKwh, Ink.Contrast).OnRight(),
        ],
    };

    private static Chart Charge(FirmingPlanStudy study, Battery battery, FirmingPlanResult plan, TimeAxis time)
    {
        Scatter[] worst = plan.WorstCase is null
            ? []
            : [FirmingTraces.Charge("Worst case", battery, plan.WorstCase.StoredKwh, Ink.Contrast).Dashed("dot")];
        return new Chart(
            "charge",
            "Battery charge",
            $"If generation follows {FirmingWords.PlannedPath(study)}, the battery delivers "
                + $"{Energy(study, plan.Schedule.DischargeKw)} and ends at {Amount(plan.Schedule.StoredKwh[^1])} kWh.",
            time.Create(),
            Axes.UpFromZero("Charge (kWh)"))
        {
            Traces =
            [
                FirmingTraces.Charge("Charge", battery, plan.Schedule.StoredKwh, Ink.Plan),
                .. worst,
                .. FirmingTraces.ChargeLimits(battery, plan.EngagementKw.Count),
            ],
        };
    }

    private static string Energy(FirmingPlanStudy study, IEnumerable<double> powerKw) =>
        $"{Amount(powerKw.Sum() * study.PeriodHours)} kWh";
}
