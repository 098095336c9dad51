using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>What the plant does for one period, in kW.</summary>
public readonly record struct Operation(double Generation, double Charge, double Discharge, double Export);

/// <summary>
/// One period with its engagement and its available generation. The only choice that reaches beyond it is the energy
/// drawn from the store. As the plant can curtail and never imports, its profit is concave in that energy even though
/// it may not charge and discharge at once, so the paper's binary variables are not needed.
/// </summary>
public readonly struct Period(FirmingDay day, int t, double engagementKw, double availableKw)
{
    private readonly PeriodTerms terms = day.Periods[t];

    private double BestExport => Math.Clamp(terms.Tariff.BestExport(engagementKw), 0, terms.MaxExportKw);

    /// <summary>The battery's delivery, which is negative when it charges.</summary>
    private Limits Delivery =>
        new(-Math.Min(day.Store.MaxChargeKw, availableKw), Math.Min(day.Store.MaxDischargeKw, terms.MaxExportKw));

    /// <summary>The period's best profit as a function of the kWh drawn from the store.</summary>
    public ConcaveFunction Profit()
    {
        var (store, best, delivery) = (day.Store, BestExport, Delivery);
        var (low, high) = (engagementKw - terms.Tariff.ToleranceKw, engagementKw + terms.Tariff.ToleranceKw);
        Span<double> kinks =
            [low - availableKw, high - availableKw, best - availableKw, 0, best, low, high, delivery.Upper];
        kinks.Sort();
        Span<Piece> pieces = stackalloc Piece[kinks.Length];
        var from = delivery.Lower;
        for (var k = 0; k < kinks.Length; k++)
        {
            // Between falling short of the best export and overshooting it, delivery only displaces generation.
            var to = delivery.Clamp(kinks[k]);
            var middle = (from + to) / 2;
            var margin = middle + availableKw < best ? terms.Tariff.Margin(engagementKw, middle + availableKw)
                : middle > best ? terms.Tariff.Margin(engagementKw, middle)
                : 0;
            var worth = middle > 0
                ? (margin - store.WearCostPerKwh) * store.DischargeEfficiency
                : margin / store.ChargeEfficiency;

            // The middle of a piece as short as rounding can fall on the wrong side of a kink.
            var isRounding = to - from < 1e-13 * day.CapacityKw;
            pieces[k] = isRounding ? default : new Piece(day.Hours * (store.Drain(to) - store.Drain(from)), worth);
            from = to;
        }

        return new ConcaveFunction(day.Hours * store.Drain(delivery.Lower), pieces);
    }

    /// <summary>The best operation that draws this energy from the store, or what the limits allow of it.</summary>
    public Operation Operate(double drawnKwh)
    {
        var wanted = day.Store.Delivery(drawnKwh / day.Hours);
        var delivered = Math.Abs(wanted) < 1e-12 * day.CapacityKw ? 0 : Delivery.Clamp(wanted);
        var export = Math.Clamp(BestExport, Math.Max(0, delivered), availableKw + delivered);
        var generation = Math.Clamp(export - delivered, 0, availableKw);
        return new Operation(generation, Math.Max(0, -delivered), Math.Max(0, delivered), export);
    }

    public double DrawnKwh(Operation operation) => day.Hours * day.Store.Drain(operation.Discharge - operation.Charge);

    public Earnings Settle(Operation operation) => terms.Tariff.Settle(
        day.Hours, engagementKw, operation.Export, day.Hours * day.Store.WearCostPerKwh * operation.Discharge);
}
