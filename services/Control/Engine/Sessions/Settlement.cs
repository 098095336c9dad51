using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>What a metered export earns, by equation (2) of Dumas et al.</summary>
public static class Settlement
{
    /// <exception cref="InvalidInputException">The delivery is refused.</exception>
    public static SettleResponse Of(Delivery delivery)
    {
        var violations = new Violations();
        violations.PeriodHours(delivery.PeriodHours);
        var count = violations.Contract(delivery.Contract);
        var largest = delivery.EngagementKw.DefaultIfEmpty().Max();
        double[] engagement = [.. delivery.EngagementKw.Select(kw => Interval.NonNegative.Snap(kw, scale: largest))];
        if (count > 0)
        {
            violations.Series("engagementKw", engagement, FirmingChecks.Amount, FirmingChecks.Prices, count);
            violations.Series("exportKw", delivery.ExportKw, Forecasts.Generation, FirmingChecks.Prices, count);
        }

        violations.ThrowIfAny();
        var periods = Enumerable.Range(0, count)
            .Select(t => Tariff.Of(delivery.Contract, t)
                .Settle(delivery.PeriodHours, engagement[t], delivery.ExportKw[t]))
            .ToList();
        return new SettleResponse { Total = periods.Sum(), Periods = { periods } };
    }
}
