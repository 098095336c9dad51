using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;
using Grpc.Core;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

public sealed class PlanTests(PlanningHost host)
{
    private const double Tick = 0.25;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 25)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_example_keeps_its_promise_and_its_methods_rank_as_in_table_1()
    {
        using var call = host.Client.PlanHydroValley(new() { Study = Example() }, cancellationToken: Cancellation);
        var updates = await call.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);

        var plan = updates[^1].Result;
        var fractions = updates.SkipLast(1).Select(update => update.Progress.Fraction).ToList();
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal((Termination.Optimal, 100_000), (plan.Report.Termination, plan.SimulationCount));
        Assert.InRange(plan.Gap, 0, 0.001);
        Assert.InRange(plan.Reliability, 0.8, 0.83);
        Assert.Equal(plan.Reliability, plan.SimulatedReliability, 0.005);

        var byMethod = plan.Comparison.ToDictionary(outcome => outcome.Method);
        MethodOutcome[] ranked =
        [
            byMethod[ChanceMethod.ExpectedValue], byMethod[ChanceMethod.Individual], plan.Comparison[0],
            byMethod[ChanceMethod.Bonferroni], byMethod[ChanceMethod.MaxReliability],
        ];
        Assert.Equal(ranked, ranked.OrderByDescending(outcome => outcome.Objective));
        Assert.Equal(ranked, ranked.OrderBy(outcome => outcome.SimulatedReliability));
        Assert.InRange(ranked[0].SimulatedReliability, 0, 0.1);
        Assert.InRange(ranked[1].SimulatedReliability, 0.2, 0.7);
        Assert.Equal(Termination.Infeasible, byMethod[ChanceMethod.Ellipsoid].Termination);
        Assert.Equal(2 * ranked.Length, plan.Fans.Count);
        Assert.All(plan.Fans.Take(2), fan =>
        {
            Assert.InRange(fan.BelowShare.Count(share => share > 0.005), 3, 24);
            Assert.InRange(fan.AboveShare.Count(share => share > 0.005), 3, 24);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_random_valley_has_the_levels_of_a_walk_through_its_quarter_hours(int seed)
    {
        var study = Valleys.Random(seed);
        study.Options.Compare.Add(ChanceMethod.ExpectedValue);

        var plan = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.InRange(plan.SimulatedReliability, study.Reliability - 0.03, 1);
        Assert.InRange(plan.Objective, double.MinValue, plan.Bound + 1e-2);
        foreach (var (reservoir, schedule) in study.Reservoirs.Zip(plan.Reservoirs))
        {
            Assert.Equal(Walk(study, plan, reservoir), schedule.VolumeM3, (a, b) => Math.Abs(a - b) < 1e-3);
        }

        // The linear model and the account of the water are two ways to the same objective.
        var general = ValleyPlanner.GeneralStudy(study);
        general.Options.Method = ChanceMethod.ExpectedValue;
        var solved = await new ChancePlanner(host).PlanAsync(general, new Progress<Progress>(), Cancellation);
        Assert.Equal(solved.Objective, plan.Comparison[1].Objective, 1e-2);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task The_paths_of_a_fan_have_its_mean_and_its_deviation_and_depend_only_on_the_seed(int seed)
    {
        var study = Valleys.Random(seed);
        (study.Options.Method, study.LevelPathCount) = (ChanceMethod.ExpectedValue, 100);

        var fans = (await host.PlanAsync(study)).Fans;

        Assert.Equal(fans, (await host.PlanAsync(study)).Fans);
        Assert.All(fans, fan =>
        {
            var scores = fan.Paths.Select(path => (path.VolumeM3[^1] - fan.MeanM3[^1]) / fan.StandardDeviationM3[^1]);
            Assert.Equal(0, scores.Average(), 0.35);
            Assert.Equal(1, scores.Average(score => score * score), 0.5);
        });
    }

    [Theory]
    [InlineData(31, 1550, "lake holds -3,600 m³ in period 1")]
    [InlineData(20, 1001, "it gains 1000, not 1001")]
    public void A_plan_that_drains_a_lake_or_claims_too_much_fails_its_check(double flow, double claim, string cause)
    {
        var account = new WaterAccount(ValleyDefaults.Apply(Lake(50), new Report()), new([[flow]], [], [[0]]));

        Assert.Contains(cause, Assert.Throws<SolverException>(() => account.Check(claim)).Message);
    }

    private static List<double> Walk(HydroValleyStudy study, HydroValleyResult plan, ValleyReservoir reservoir)
    {
        var (volume, ends) = (reservoir.InitialVolumeM3, new List<double>());
        var river = study.Inflows.Process.Series.FirstOrDefault(series => series.Name == reservoir.InflowSeries);
        for (var hour = Tick / 2; hour < study.PricePerMwh.Count * study.PeriodHours; hour += Tick)
        {
            var t = (int)(hour / study.PeriodHours);
            var natural = reservoir.InflowFactor * river?.Trend[(int)(hour / study.Inflows.PeriodHours)] ?? 0;
            var arriving = study.Reservoirs.Where(above => above.Downstream == reservoir.Name)
                .Sum(above => Release(above, hour - above.DelayHours));
            var pumped = study.Pumps.Zip(plan.Pumps, (pump, run) =>
                run.FlowM3PerS[t] * ((pump.To == reservoir.Name ? 1 : 0) - (pump.From == reservoir.Name ? 1 : 0)));
            volume += 3600 * Tick
                * (reservoir.InflowM3PerS[t] + natural + arriving + pumped.Sum() - Release(reservoir, hour));
            if ((int)((hour + Tick) / study.PeriodHours) > t)
            {
                ends.Add(volume);
            }
        }

        return ends;

        double Release(ValleyReservoir from, double hour)
        {
            var (n, t) = (study.Reservoirs.IndexOf(from), (int)Math.Floor(hour / study.PeriodHours));
            return t < 0
                ? from.RecentReleaseM3PerS[^-t]
                : plan.Turbines[n].FlowM3PerS[t] + plan.Reservoirs[n].SpillM3PerS[t];
        }
    }
}
