using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

public static class EarningsSum
{
    public static Earnings Sum(this IEnumerable<Earnings> parts)
    {
        var total = new Earnings();
        foreach (var part in parts)
        {
            total.Profit += part.Profit;
            total.Revenue += part.Revenue;
            total.UnderPenalty += part.UnderPenalty;
            total.OverPenalty += part.OverPenalty;
            total.WearCost += part.WearCost;
        }

        return total;
    }
}
