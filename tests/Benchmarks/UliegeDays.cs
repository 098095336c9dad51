using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Benchmarks;

/// <summary>The plant and the tariff of Dumas et al., on each day that has all forecasts and measurements.</summary>
internal static class UliegeDays
{
    private const int PeriodCount = 96;
    private const double CapacityKw = 466.4;

    public static List<FirmingPlanStudy> Load()
    {
        var complete = Days("measured.csv").Select(day => day.Key).ToHashSet();
        complete.IntersectWith(Days("point-forecasts.csv").Select(day => day.Key));
        return [.. Days("quantiles-flow.csv").Where(day => complete.Contains(day.Key)).Select(Study)];
    }

    private static IEnumerable<IGrouping<string, string[]>> Days(string file) =>
        File.ReadLines(Repository.PathOf($"../shared/data/uliege/{file}")).Skip(1)
            .Select(line => line.Split(','))
            .Where(cells => cells[1].Length > 0)
            .GroupBy(cells => cells[0][..10])
            .Where(day => day.Count() == PeriodCount);

    private static FirmingPlanStudy Study(IEnumerable<string[]> rows)
    {
        var isPeak = Enumerable.Range(0, PeriodCount).Select(t => t / 4 is 19 or 20).ToList();
        var quantiles = Enumerable.Range(1, 9).Select(k => new Quantile
        {
            Level = k / 10.0,
            ValuesKw = { rows.Select(cells => double.Parse(cells[k])) },
        });
        var battery = new Battery
        {
            CapacityKwh = CapacityKw,
            MaxChargeKw = CapacityKw,
            MaxDischargeKw = CapacityKw,
            ChargeEfficiency = 0.95,
            DischargeEfficiency = 0.95,
        };
        return new FirmingPlanStudy
        {
            PeriodHours = 0.25,
            Plant = new() { CapacityKw = CapacityKw, Battery = battery },
            Contract = new()
            {
                PricePerKwh = { isPeak.Select(peak => peak ? 0.3 : 0.1) },
                RampLimitKw = { isPeak.Select(peak => (peak ? 0.15 : 0.075) * CapacityKw) },
                ToleranceKw = 0.01 * CapacityKw,
                PenaltyFactor = 5,
            },
            Forecast = new() { Quantiles = { quantiles } },
        };
    }
}
