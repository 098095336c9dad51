using EnergyMesh.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

internal static class DayExtensions
{
    /// <summary>The same day, with the final charge moved to the nearest that this path reaches.</summary>
    public static FirmingDay Reachable(this FirmingDay day, double[] pathKw) =>
        day with { Store = day.Store with { FinalKwh = day.ReachableFinalKwh(pathKw, 0, day.Store.InitialKwh) } };

    public static FirmingSchedule Operate(this FirmingDay day, double[] engagementKw, double[] pathKw) =>
        new Foresight(day, engagementKw, pathKw).Schedule();

    /// <summary>The limit on discharging, or what empties a full store in one period if that is less.</summary>
    public static double MostDischargeKw(this FirmingDay day) => Math.Min(
        day.Store.MaxDischargeKw, day.Store.Delivery((day.Store.BandKwh.Upper - day.Store.BandKwh.Lower) / day.Hours));

    /// <summary>The highest price with the wear, which solvers count prices in. It is never zero.</summary>
    public static double PriceScale(this FirmingDay day) =>
        day.Periods.Max(period => Math.Abs(period.Tariff.Price)) + day.Store.WearCostPerKwh + 1e-15;

    /// <summary>The money that a day at full power could earn and forfeit. Precision is a share of it.</summary>
    public static double Stake(this FirmingDay day) =>
        day.Hours * day.CapacityKw * day.Periods.Sum(period => day.Steepest(period.Tariff));

    /// <summary>The most that one kWh of export changes a period's profit.</summary>
    public static double Steepest(this FirmingDay day, Tariff tariff) =>
        Math.Abs(tariff.Price) + Math.Max(tariff.UnderPenalty, tariff.OverPenalty) + day.Store.WearCostPerKwh;
}
