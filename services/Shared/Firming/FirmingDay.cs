using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>The contract's terms for one period. The ramp limits the change from the period before.</summary>
public sealed record PeriodTerms(Tariff Tariff, Limits EngagementKw, double RampKw, double MaxExportKw);

/// <summary>A plant and its contract for one day, with the defaults filled in.</summary>
public sealed record FirmingDay(
    double Hours, double CapacityKw, Store Store, IReadOnlyList<PeriodTerms> Periods, double? PreviousEngagementKw)
{
    public int PeriodCount => Periods.Count;

    /// <summary>More than a stored kWh can earn or cost in any period. The final charge is priced at this.</summary>
    public double PricelessWorth => 2 * (Store.WearCostPerKwh + 1e-9 + Periods
        .Max(period => Math.Abs(period.Tariff.Price) + Math.Max(period.Tariff.UnderPenalty, period.Tariff.OverPenalty)))
        / Store.ChargeEfficiency;

    /// <summary>The plant and the contract must have passed <see cref="FirmingChecks"/>.</summary>
    public static FirmingDay Of(double hours, FirmingPlant plant, FirmingContract contract)
    {
        var capacity = plant.CapacityKw;
        var periods = Enumerable.Range(0, contract.PricePerKwh.Count).Select(t => new PeriodTerms(
            Tariff.Of(contract, t),
            new Limits(At(contract.MinEngagementKw, t, 0), At(contract.MaxEngagementKw, t, capacity)),
            At(contract.RampLimitKw, t, double.PositiveInfinity),
            At(contract.MaxExportKw, t, capacity)));
        var previous = contract.HasPreviousEngagementKw ? contract.PreviousEngagementKw : (double?)null;
        return new FirmingDay(hours, capacity, Store.Of(plant.Battery), [.. periods], previous);

        static double At(IReadOnlyList<double> list, int t, double fallback) => list.Count > 0 ? list[t] : fallback;
    }

    /// <summary>The final charge, or the nearest that this generation reaches from the start of a period.</summary>
    public double ReachableFinalKwh(IReadOnlyList<double> availableKw, int from, double storedKwh)
    {
        var (least, most) = (storedKwh, storedKwh);
        for (var t = from; t < PeriodCount; t++)
        {
            least -= Hours * Store.Drain(Math.Min(Store.MaxDischargeKw, Periods[t].MaxExportKw));
            most -= Hours * Store.Drain(-Math.Min(Store.MaxChargeKw, availableKw[t]));
        }

        return Math.Clamp(Store.FinalKwh, least, most);
    }
}
