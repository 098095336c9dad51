using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Firming;

/// <summary>
/// The best operation of a day whose generation is known, problem (20), by an exact backward pass over the value of
/// stored energy. It ends at the final charge, or at the nearest that can be reached.
/// </summary>
public sealed class Foresight
{
    private readonly FirmingDay day;
    private readonly IReadOnlyList<double> engagementKw;
    private readonly IReadOnlyList<double> availableKw;
    private readonly ConcaveFunction[] valuesAfter;

    /// <param name="day">The plant and the contract.</param>
    /// <param name="engagementKw">The engagement in each period.</param>
    /// <param name="availableKw">The generation in each period, which is not negative.</param>
    public Foresight(FirmingDay day, IReadOnlyList<double> engagementKw, IReadOnlyList<double> availableKw)
    {
        (this.day, this.engagementKw, this.availableKw) = (day, engagementKw, availableKw);
        var (band, final, priceless) = (day.Store.BandKwh, day.Store.FinalKwh, day.PricelessWorth);
        valuesAfter = new ConcaveFunction[day.PeriodCount];
        valuesAfter[^1] = new(band.Lower, new(final - band.Lower, priceless), new(band.Upper - final, -priceless));
        for (var t = day.PeriodCount - 1; t > 0; t--)
        {
            valuesAfter[t - 1] = valuesAfter[t].Convolve(PeriodAt(t).Profit(), band);
        }
    }

    /// <summary>The profit of the rest of the day, as a function of the charge at the end of a period.</summary>
    public ConcaveFunction ValueAfter(int t) => valuesAfter[t];

    /// <summary>
    /// Draws from the store for as long as that earns more now than the energy is worth later. A tie keeps the energy.
    /// </summary>
    /// <param name="profit">The period's profit as a function of the kWh drawn.</param>
    /// <param name="storedKwh">The charge at the start of the period.</param>
    /// <param name="keptAt">For a price, the most that is worth keeping rather than selling at it.</param>
    public static double BestDraw(ConcaveFunction profit, double storedKwh, Func<double, double> keptAt)
    {
        var drawn = profit.Start;
        foreach (var piece in profit.Pieces)
        {
            var spare = storedKwh - drawn - keptAt(piece.Slope);
            if (spare < piece.Length)
            {
                return drawn + Math.Max(0, spare);
            }

            drawn += piece.Length;
        }

        return drawn;
    }

    public FirmingSchedule Schedule()
    {
        var (schedule, earnings) = (new FirmingSchedule { AvailableKw = { availableKw } }, new List<Earnings>());
        var stored = day.Store.InitialKwh;
        for (var t = 0; t < day.PeriodCount; t++)
        {
            var period = PeriodAt(t);
            var operation = period.Operate(BestDraw(period.Profit(), stored, valuesAfter[t].LastWithSlope));
            stored = day.Store.BandKwh.Clamp(stored - period.DrawnKwh(operation));
            schedule.GenerationKw.Add(operation.Generation);
            schedule.ChargeKw.Add(operation.Charge);
            schedule.DischargeKw.Add(operation.Discharge);
            schedule.ExportKw.Add(operation.Export);
            schedule.StoredKwh.Add(stored);
            earnings.Add(period.Settle(operation));
        }

        schedule.Earnings = earnings.Sum();
        return schedule;
    }

    private Period PeriodAt(int t) => new(day, t, engagementKw[t], availableKw[t]);
}
