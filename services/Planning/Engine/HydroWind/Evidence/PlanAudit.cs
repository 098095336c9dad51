using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Recomputes a plan from the study alone. A plan that fails is never returned.</summary>
internal static class PlanAudit
{
    private const double Tolerance = 1e-7;

    /// <exception cref="SolverException">A limit, a balance or the profit is wrong.</exception>
    public static void CheckSchedule(HydroWindStudy study, Plan plan)
    {
        var (hydro, hours) = (study.Hydro, study.PeriodHours);
        var powerSlack = Tolerance * hydro.MaxPowerMw;
        var volumeSlack = (powerSlack * hours / hydro.MwhPerM3) + (1e-12 * hydro.MaxVolumeM3);
        var (volume, profit, turnover) = (hydro.InitialVolumeM3, 0.0, 0.0);
        for (var t = 0; t < study.PricePerMwh.Count; t++)
        {
            var (sale, support, spill) = (plan.SaleMw[t], plan.SupportMw[t], plan.SpillM3PerHour[t]);
            var mayExceedDemand = study.Wind.Speed is null && study.PricePerMwh[t] >= 0;
            volume += hours * (hydro.InflowM3PerHour[t] - spill - ((sale + support) / hydro.MwhPerM3));
            profit += hours * sale * study.PricePerMwh[t];
            turnover += hours * powerSlack * Math.Abs(study.PricePerMwh[t]);

            Require(sale >= 0 && support >= 0 && sale + support <= hydro.MaxPowerMw + powerSlack, "turbine limit", t);
            Require(mayExceedDemand || support <= study.DemandMw[t] + powerSlack, "limit on support", t);
            Require(spill == 0 || (spill > 0 && hydro.AllowSpill), "limit on spill", t);
            Require(Math.Abs(volume - plan.VolumeM3[t]) <= volumeSlack, "water balance", t);
            Require(plan.VolumeM3[t] >= hydro.MinVolumeM3 && plan.VolumeM3[t] <= hydro.MaxVolumeM3, "volume limit", t);
        }

        Require(plan.VolumeM3[^1] >= hydro.MinFinalVolumeM3, "final volume", plan.VolumeM3.Length - 1);
        if (!(Math.Abs(profit - plan.Profit) <= turnover))
        {
            throw new SolverException($"The plan failed its check: its sale earns {profit}, not {plan.Profit}.");
        }
    }

    /// <summary>Allows five standard errors, and five paths more for the sake of rare events.</summary>
    /// <exception cref="SolverException">The simulation contradicts the computed reliability.</exception>
    public static void CheckReliability(Estimate computed, double simulated, int pathCount)
    {
        var variance = Math.Min(0.25, (computed.Value * (1 - computed.Value)) + computed.Error);
        var allowed = (5 * Math.Sqrt(variance / pathCount)) + (5.0 / pathCount) + (2 * computed.Error);
        if (!(Math.Abs(simulated - computed.Value) <= allowed))
        {
            throw new SolverException(
                $"The plan failed its check: its reliability was computed as {computed.Value:F5}, "
                + $"but it covers demand on {simulated:F5} of {pathCount} simulated wind paths.");
        }
    }

    private static void Require(bool holds, string what, int period)
    {
        if (!holds)
        {
            throw new SolverException($"The plan failed its check: it breaks the {what} in period {period + 1}.");
        }
    }
}
