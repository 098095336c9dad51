using EnergyMesh.Control.V1;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>Recomputes a set-point's limits and balances from the setup, with no code of the controller's.</summary>
internal static class SetPointAudit
{
    private const double Rounding = 1e-9;

    /// <summary>The first rule that the set-point breaks, or null.</summary>
    public static string? Fault(SessionSetup setup, SetPoint point, double storedBeforeKwh)
    {
        var (plant, limits) = (setup.Plant, setup.Contract.MaxExportKw);
        var battery = plant.Battery ?? new() { ChargeEfficiency = 1, DischargeEfficiency = 1 };
        var slack = Rounding * (plant.CapacityKw + battery.CapacityKwh + point.DischargeKw);
        var gain = setup.PeriodHours
            * ((point.ChargeKw * battery.ChargeEfficiency) - (point.DischargeKw / battery.DischargeEfficiency));
        (string Rule, double Value, double Least, double Most)[] rules =
        [
            ("the plant's capacity", point.AvailableKw, 0, plant.CapacityKw),
            ("the available generation", point.GenerationKw, 0, point.AvailableKw),
            ("the limit on charging", point.ChargeKw, 0, battery.MaxChargeKw),
            ("the limit on discharging", point.DischargeKw, 0, battery.MaxDischargeKw),
            ("the ban on charging while discharging", Math.Min(point.ChargeKw, point.DischargeKw), 0, 0),
            ("the limit on export", point.ExportKw, 0, limits.Count > 0 ? limits[point.Period] : plant.CapacityKw),
            ("the power balance", point.GenerationKw + point.DischargeKw - point.ChargeKw - point.ExportKw, 0, 0),
            ("the energy balance", storedBeforeKwh + gain - point.StoredKwh, 0, 0),
            (
                "the battery's band",
                point.StoredKwh,
                Math.Min(battery.MinKwh, storedBeforeKwh),
                Math.Max(battery.CapacityKwh, storedBeforeKwh)),
        ];
        return Array.Find(rules, rule => !(rule.Value >= rule.Least - slack && rule.Value <= rule.Most + slack)).Rule;
    }
}
