using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>What the plan does with the water.</summary>
internal static class HydroWindPlanCharts
{
    public static IEnumerable<Chart> Of(HydroWindStudy study, HydroWindResult plan, TimeAxis time) =>
        [Sale(study, plan, time), Support(study, plan, time), Reservoir(study.Hydro, plan, time)];

    private static Chart Sale(HydroWindStudy study, HydroWindResult plan, TimeAxis time) => new(
        "sale",
        "Sale against price",
        $"Hydro power sold a day ahead: at most {Amount(plan.SaleMw.Max())} MW, "
            + $"from a turbine of {Amount(study.Hydro.MaxPowerMw)} MW.",
        time.Create(),
        Axes.UpFromZero("Sale (MW)"),
        Axes.Right("Price (per MWh)"))
    {
        IsWide = true,
        Traces =
        [
            Traces.Area("Sale", plan.SaleMw, Ink.Plan),
            Traces.Steps("Price", study.PricePerMwh, Ink.Contrast).OnRight(),
        ],
    };

    private static Chart Support(HydroWindStudy study, HydroWindResult plan, TimeAxis time) => new(
        "support",
        "Support against demand",
        "Hydro power kept for the local demand. The wind must fill the gap above it, "
            + $"which is at most {Amount(Math.Max(0, study.DemandMw.Zip(plan.SupportMw, Gap).Max()))} MW.",
        time.Create(),
        Axes.UpFromZero("Power (MW)"))
    {
        Traces = [Traces.Area("Support", plan.SupportMw, Ink.Plan), Traces.Steps("Demand", study.DemandMw, Ink.Given)],
    };

    private static Chart Reservoir(HydroPlant plant, HydroWindResult plan, TimeAxis time)
    {
        List<double> volumes = [plant.InitialVolumeM3, .. plan.VolumeM3];
        var finalLimit = (time.Label(plan.VolumeM3.Count), Math.Max(plant.MinFinalVolumeM3, plant.MinVolumeM3));
        return new Chart(
            "reservoir",
            "Reservoir between its limits",
            $"The volume moves between {Amount(volumes.Min())} and {Amount(volumes.Max())} m³.",
            time.Create(),
            Axes.Up("Volume (m³)", ".4~s"))
        {
            Traces =
            [
                Traces.Line("Volume", volumes, Ink.Plan),
                Traces.Line("Greatest", volumes.Select(_ => plant.MaxVolumeM3), Ink.Given).Dashed(),
                Traces.Line("Least", volumes.Select(_ => plant.MinVolumeM3), Ink.Given).Dashed("dot"),
                Traces.Points("Least final", [finalLimit], Ink.Contrast, size: 11).Shaped(SymbolEnum.TriangleUp),
            ],
        };
    }

    private static double Gap(double demand, double support) => demand - support;
}
