using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Firming;

internal static class Studies
{
    /// <summary>Six hours of sun with a dear evening, and the levels 0.1 to 0.5.</summary>
    public static FirmingPlanStudy Small() => new()
    {
        PeriodHours = 1,
        Plant = new()
        {
            CapacityKw = 100,
            Battery = new()
            {
                CapacityKwh = 50,
                MaxChargeKw = 30,
                MaxDischargeKw = 40,
                ChargeEfficiency = 0.9,
                DischargeEfficiency = 0.9,
            },
        },
        Contract = new() { PricePerKwh = { 0.1, 0.1, 0.1, 0.1, 0.3, 0.1 }, ToleranceKw = 1, PenaltyFactor = 5 },
        Forecast = new()
        {
            Quantiles =
            {
                Enumerable.Range(1, 5).Select(k => Quantile(k / 10.0, 0, 8 * k, 30 + (10 * k), 20 + (8 * k), 2 * k, 0)),
            },
        },
    };

    public static Quantile Quantile(double level, params double[] kw) => new() { Level = level, ValuesKw = { kw } };

    /// <summary>A plant with the levels 0.2 and 0.5 whose options are each on or off, often at an extreme.</summary>
    public static FirmingPlanStudy Random(int seed, int periodCount)
    {
        var random = new Random(seed);
        var median = Series(() => Often(0, Upto(100)));
        return new FirmingPlanStudy
        {
            PeriodHours = Often(1, 0.25),
            Plant = new() { CapacityKw = 100, Battery = random.Next(10) == 0 ? null : Battery() },
            Contract = Contract(),
            Forecast = new()
            {
                Quantiles = { Quantile(0.5, median), Quantile(0.2, [.. median.Select(kw => Often(kw, Upto(kw)))]) },
            },
        };

        double Upto(double most) => most * random.NextDouble();

        double Often(double special, double usual) => random.Next(4) == 0 ? special : usual;

        double[] Series(Func<double> draw) => [.. Enumerable.Range(0, periodCount).Select(_ => draw())];

        double[] Optional(Func<double> draw) => random.Next(2) == 0 ? [] : Series(draw);

        Battery Battery()
        {
            var (least, room) = (Often(0, Upto(20)), Often(Upto(5), Upto(150)));
            return new Battery
            {
                MinKwh = least,
                CapacityKwh = least + room,
                InitialKwh = least + Often(0, Often(room, Upto(room))),
                FinalKwh = least + Often(0, Often(room, Upto(room))),
                MaxChargeKw = Often(200, Often(0, Upto(60))),
                MaxDischargeKw = Often(200, Often(0, Upto(60))),
                ChargeEfficiency = Often(1, 0.5 + Upto(0.5)),
                DischargeEfficiency = Often(1, 0.5 + Upto(0.5)),
                WearCostPerKwh = Often(0, Upto(0.1)),
            };
        }

        FirmingContract Contract()
        {
            var contract = new FirmingContract
            {
                PricePerKwh = { Series(() => Often(0.1, Often(0, Upto(0.5) - 0.15))) },
                RampLimitKw = { Optional(() => Often(0, Upto(50))) },
                MinEngagementKw = { Optional(() => Often(0, Upto(20))) },
                MaxEngagementKw = { Optional(() => 30 + Upto(90)) },
                MaxExportKw = { Optional(() => Often(0, Upto(130))) },
                ToleranceKw = Often(0, Upto(10)),
                UnderPenaltyFactor = Often(Often(0, Upto(1)), Upto(6)),
                OverPenaltyFactor = Often(Often(1, Upto(1)), Upto(6)),
            };
            if (random.Next(2) == 0)
            {
                contract.PreviousEngagementKw = 20 + Upto(10);
            }

            return contract;
        }
    }

    public static double[] RandomEngagement(int seed, int periodCount)
    {
        var random = new Random(~seed);
        return [.. Enumerable.Range(0, periodCount).Select(_ => Math.Max(0, (120 * random.NextDouble()) - 20))];
    }

    public static FirmingDay Day(this FirmingPlanStudy study) =>
        FirmingDay.Of(study.PeriodHours, study.Plant, study.Contract);

    public static double[] Level(this FirmingPlanStudy study, double level) =>
        [.. study.Forecast.Quantiles.Single(quantile => quantile.Level == level).ValuesKw];

    /// <summary>Every path that is at level 0.2 in no more periods than the budget, and else at 0.5.</summary>
    public static List<double[]> AllPaths(this FirmingPlanStudy study, int budget)
    {
        var (median, low) = (study.Level(0.5), study.Level(0.2));
        return [.. Enumerable.Range(0, 1 << median.Length)
            .Where(lows => int.PopCount(lows) <= budget)
            .Select(lows => median.Select((kw, t) => ((lows >> t) & 1) == 1 ? low[t] : kw).ToArray())];
    }
}
