using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>What one period pays. The price and the penalties are for each kWh.</summary>
public readonly record struct Tariff(double Price, double UnderPenalty, double OverPenalty, double ToleranceKw)
{
    /// <summary>A period of a valid contract.</summary>
    public static Tariff Of(FirmingContract contract, int t)
    {
        var price = contract.PricePerKwh[t];
        var under = contract.HasUnderPenaltyFactor ? contract.UnderPenaltyFactor : contract.PenaltyFactor;
        var over = contract.HasOverPenaltyFactor ? contract.OverPenaltyFactor : contract.PenaltyFactor;
        return new Tariff(price, under * Math.Abs(price), over * Math.Abs(price), contract.ToleranceKw);
    }

    /// <summary>Equation (2) of Dumas et al.</summary>
    public Earnings Settle(double hours, double engagementKw, double exportKw, double wearCost = 0)
    {
        var revenue = hours * Price * exportKw;
        var under = hours * UnderPenalty * Math.Max(0, engagementKw - ToleranceKw - exportKw);
        var over = hours * OverPenalty * Math.Max(0, exportKw - engagementKw - ToleranceKw);
        return new Earnings
        {
            Profit = revenue - under - over - wearCost,
            Revenue = revenue,
            UnderPenalty = under,
            OverPenalty = over,
            WearCost = wearCost,
        };
    }

    /// <summary>What one more kWh earns at this export.</summary>
    public double Margin(double engagementKw, double exportKw) =>
        exportKw < engagementKw - ToleranceKw ? Price + UnderPenalty
        : exportKw < engagementKw + ToleranceKw ? Price
        : Price - OverPenalty;

    /// <summary>The export beyond which more earns less, without any limit.</summary>
    public double BestExport(double engagementKw) =>
        Price > OverPenalty ? double.PositiveInfinity
        : Price >= 0 ? engagementKw + ToleranceKw
        : Price + UnderPenalty > 0 ? engagementKw - ToleranceKw
        : 0;
}
