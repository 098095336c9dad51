using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>A battery with its defaults filled in. A plant without one has a store of no size.</summary>
public sealed record Store(
    Limits BandKwh,
    double MaxChargeKw,
    double MaxDischargeKw,
    double ChargeEfficiency,
    double DischargeEfficiency,
    double InitialKwh,
    double FinalKwh,
    double WearCostPerKwh)
{
    public static Store Of(Battery? battery) => battery is null
        ? new Store(Limits.Exactly(0), 0, 0, 1, 1, 0, 0, 0)
        : new Store(
            new Limits(battery.MinKwh, battery.CapacityKwh),
            battery.MaxChargeKw,
            battery.MaxDischargeKw,
            battery.ChargeEfficiency,
            battery.DischargeEfficiency,
            battery.HasInitialKwh ? battery.InitialKwh : battery.MinKwh,
            battery.HasFinalKwh ? battery.FinalKwh : battery.MinKwh,
            battery.WearCostPerKwh);

    /// <summary>The rate at which the store empties when it delivers this power. Charging is negative.</summary>
    public double Drain(double deliveredKw) =>
        deliveredKw > 0 ? deliveredKw / DischargeEfficiency : deliveredKw * ChargeEfficiency;

    /// <summary>The inverse of <see cref="Drain"/>.</summary>
    public double Delivery(double drainKw) => drainKw > 0 ? drainKw * DischargeEfficiency : drainKw / ChargeEfficiency;
}
