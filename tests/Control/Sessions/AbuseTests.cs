using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;

namespace EnergyMesh.Control.Tests.Sessions;

public sealed class AbuseTests : SessionTest
{
    private const int Periods = 24;
    private const double Slack = 1e-7;

    private static readonly double?[] Odd = [null, double.NaN, double.PositiveInfinity, -1e300, 1e300, -1, 0, 120];

    [Fact]
    public async Task Random_measurements_on_random_plants_get_safe_set_points_and_never_rewrite_history()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var random = new Random(seed);
            var session = await OpenAsync(RandomDay(random));
            for (var call = 0; call < 40; call++)
            {
                if (random.Next(15) == 0)
                {
                    await UpdateAsync(session.Id, new() { PointKw = { Series(random, 0, 100) } });
                }

                var jump = Pick<int?>(random, 0, 0, 0, 0, 0, 0, -1, -3, 2, 99, null);
                var period = session.NextPeriod + jump;
                var (available, stored) = (Value(random), random.Next(2) == 0 ? null : Value(random));

                var point = await StepAsync(session.Id, period, available, stored);

                var next = await GetAsync(session.Id);
                AssertPossible(next.Setup, point);
                Assert.Equal(session.SetPoints, next.SetPoints.Take(session.NextPeriod));
                Assert.Equal(Enumerable.Range(0, next.NextPeriod), next.SetPoints.Select(known => known.Period));
                if (next.NextPeriod > session.NextPeriod)
                {
                    AssertSafe(next, available, stored);
                    Assert.Equal(point, await StepAsync(session.Id, period, available, stored));
                }

                session = next;
            }
        }
    }

    [Theory]
    [InlineData(80, 30, 0, 50, 30, null)]
    [InlineData(81, 31, 0, 50, 31, "the available generation")]
    [InlineData(80, 51, 0, 29, 51, "the limit on charging")]
    [InlineData(80, 31, 1, 50, 30, "the ban on charging while discharging")]
    [InlineData(20, 30, 0, -10, 30, "the limit on export")]
    [InlineData(80, 30, 0, 51, 30, "the power balance")]
    [InlineData(80, 30, 0, 50, double.NaN, "the energy balance")]
    [InlineData(40, 0, 10, 50, -10, "the battery's band")]
    public void The_audit_names_the_rule_that_a_set_point_breaks(
        double generation, double charge, double discharge, double export, double stored, string? rule)
    {
        var point = new SetPoint
        {
            AvailableKw = 80,
            GenerationKw = generation,
            ChargeKw = charge,
            DischargeKw = discharge,
            ExportKw = export,
            StoredKwh = stored,
        };

        Assert.Equal(rule, SetPointAudit.Fault(Day(), point, 0));
    }

    private static void AssertPossible(SessionSetup setup, SetPoint point)
    {
        Assert.DoesNotContain(point.Warnings, warning => warning.Contains("broke"));
        Assert.True(point.ChargeKw == 0 || point.DischargeKw == 0);
        Assert.InRange(point.GenerationKw, 0, point.AvailableKw);
        Assert.InRange(point.ChargeKw, 0, setup.Plant.Battery?.MaxChargeKw ?? 0);
        Assert.InRange(point.DischargeKw, 0, setup.Plant.Battery?.MaxDischargeKw ?? 0);
        Assert.InRange(point.ExportKw, 0, setup.Contract.MaxExportKw.ElementAtOrDefault(point.Period) + Slack);
        Assert.Equal(point.GenerationKw + point.DischargeKw - point.ChargeKw, point.ExportKw, Slack);
        Assert.True(double.IsFinite(point.Earnings.Profit + point.StoredKwh));
    }

    private static void AssertSafe(Session session, double? available, double? stored)
    {
        var point = session.SetPoints[^1];
        Assert.InRange(point.ChargeKw, 0, available is > 0 and <= 150 ? available.Value : 0);
        if (session.Setup.Plant.Battery is { } battery)
        {
            var estimate = point.Period == 0 ? battery.MinKwh : session.SetPoints[^2].StoredKwh;
            var before = stored is >= -5 and <= 150 ? Math.Max(0, stored.Value) : estimate;
            var gain = (point.ChargeKw * battery.ChargeEfficiency) - (point.DischargeKw / battery.DischargeEfficiency);
            Assert.Equal(before + (gain * session.Setup.PeriodHours), point.StoredKwh, Slack);
            Assert.InRange(point.StoredKwh, Math.Min(before, battery.MinKwh), Math.Max(before, 100));
        }
    }

    private static SessionSetup RandomDay(Random random) => new()
    {
        PeriodHours = Pick(random, 0.25, 1),
        Plant = new()
        {
            CapacityKw = 100,
            Battery = random.Next(8) == 0 ? null : new()
            {
                CapacityKwh = 100,
                MinKwh = Pick(random, 0, 20),
                FinalKwh = Pick(random, 20, 100),
                MaxChargeKw = Pick(random, 0, 10, 200),
                MaxDischargeKw = Pick(random, 0, 10, 200),
                ChargeEfficiency = Pick(random, 0.5, 0.95, 1),
                DischargeEfficiency = Pick(random, 0.7, 1),
                WearCostPerKwh = Pick(random, 0, 0.2),
            },
        },
        Contract = new()
        {
            PricePerKwh = { Series(random, -0.3, 1) },
            MaxExportKw = { Series(random, 0, 150) },
            ToleranceKw = Pick(random, 0, 5),
            UnderPenaltyFactor = Pick(random, 0, 0.5, 5),
            OverPenaltyFactor = Pick(random, 0, 0.5, 5),
        },
        EngagementKw = { Series(random, 0, 100) },
        Forecast = Fan(Series(random, 0, 100)),
        Controller = Pick(random, Enum.GetValues<Controller>()),
    };

    private static double? Value(Random random) => random.Next(3) == 0 ? Pick(random, Odd) : 100 * random.NextDouble();

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static double[] Series(Random random, double least, double most) =>
        [.. Enumerable.Range(0, Periods).Select(_ => least + ((most - least) * random.NextDouble()))];
}
