using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Tests.Backtest;

internal static class Histories
{
    public const int PerDay = 12;

    /// <summary>A solar plant that yields a uniform share of a clear day, as its forecast says.</summary>
    public static FirmingBacktestStudy Solar(int dayCount)
    {
        var random = new Random(3);
        double[] clear = [0, 0, 0, 20, 60, 90, 90, 60, 20, 0, 0, 0];
        var days = Enumerable.Range(0, dayCount).ToList();
        return new FirmingBacktestStudy
        {
            PeriodHours = 2,
            FirstDay = "2024-02-27",
            Plant = new FirmingPlant
            {
                CapacityKw = 100,
                Battery = new Battery
                {
                    CapacityKwh = 100,
                    MaxChargeKw = 50,
                    MaxDischargeKw = 50,
                    ChargeEfficiency = 0.9,
                    DischargeEfficiency = 0.9,
                },
            },
            Contract = new() { PricePerKwh = { clear.Select((_, t) => t == 10 ? 0.3 : 0.1) }, PenaltyFactor = 5 },
            MeasuredKw = { days.Select(_ => random.NextDouble()).SelectMany(share => clear.Select(kw => share * kw)) },
            Forecast = new() { Quantiles = { new[] { 0.1, 0.2, 0.3, 0.4, 0.5, 0.9 }.Select(At) } },
        };

        Quantile At(double level) =>
            new() { Level = level, ValuesKw = { days.SelectMany(_ => clear.Select(kw => level * kw)) } };
    }
}
