using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;
using Google.Protobuf.WellKnownTypes;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>The check of a plan against measured wind.</summary>
public class HistoryTests(PlanningHost host)
{
    private const double Gap = double.NaN;

    [Fact]
    public async Task Every_window_without_a_gap_counts_once()
    {
        // Without a promise there is no support, and 10 MW needs 6.8 m/s.
        var study = Studies.Ample(0, 50, 50);
        study.WindPathCount = 200;
        study.WindHistory = new WindHistory { SpeedMPerS = { 7, 20, 6, Gap, 9, Gap, 8, 8, 8 } };

        var history = (await host.PlanAsync(study)).History;

        Assert.Equal((4, 0.75, 1), (history.WindowCount, history.Reliability, history.IndependentWindowCount));
        Assert.Equal([0, 0.25], history.ShortfallShare);
        Assert.Equal([true, false, true, true], history.WindPaths.Select(path => path.CoversDemand));
        Assert.Equal([0.032 * 7 * 7 * 7, 40], history.WindPaths[0].PowerMw);
        Assert.True(history.Upper - history.Lower > 0.85);
    }

    [Fact]
    public void A_history_is_brought_to_the_plans_period_and_to_its_months()
    {
        var study = Studies.Ample(0, 50);
        var start = new DateTime(2024, 2, 29, 23, 0, 0, DateTimeKind.Utc).ToTimestamp();
        var history = new WindHistory { SpeedMPerS = { 1, 1, 2, 4, Gap, 5, 6 }, HistoryStart = start, Months = { 3 } };
        study.WindHistory = history;

        history.PeriodHours = 0.5;
        Assert.Equal([Gap, 3, Gap], new WindWindows(study).Speeds);
        history.PeriodHours = 3;
        Assert.Equal([1, 1, 1, 1, 1, 1, 2], new WindWindows(study).Speeds[..7]);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5.0)]
    public async Task On_wind_from_its_own_model_a_plan_keeps_its_promise(double? lastSpeed)
    {
        var study = Studies.Ample(0.7, 30, 60, 45, 80, 20, 50);
        (study.Wind.Speed.StandardDeviation, study.Sweep) = (1.2, new() { Reliabilities = { 0.5 } });
        if (lastSpeed is { } last)
        {
            study.Wind.Speed.LastSpeedMPerS = last;
        }

        var speeds = Chain(1, 150_000).Select(z => Math.Pow(Math.Max(0, 4.23 + (1.2 * z)), 1 / 0.73));
        study.WindHistory = new WindHistory { SpeedMPerS = { speeds } };

        var plan = await host.PlanAsync(study);

        Assert.InRange(plan.Reliability, plan.History.Lower - 0.01, plan.History.Upper + 0.01);
        Assert.InRange(plan.History.Upper - plan.History.Lower, 0.01, 0.07);
        Assert.Equal(2, plan.Sweep.Count);
        Assert.All(plan.Sweep, point => Assert.Equal(point.Reliability, point.HistoricalReliability, 0.03));
        Assert.Empty(plan.Report.Warnings);
    }

    [Fact]
    public async Task A_history_that_breaks_the_promise_or_has_no_such_day_is_a_warning()
    {
        var study = Studies.Ample(0.7, 30, 60);
        study.WindHistory = new WindHistory { SpeedMPerS = { Enumerable.Repeat(1.0, 1000) } };

        var broken = await host.PlanAsync(study);
        study.Wind.Speed.LastSpeedMPerS = 15;
        var unlike = await host.PlanAsync(study);

        Assert.Contains("only 0.0% of the windows", Assert.Single(broken.Report.Warnings));
        Assert.Contains("No window of the wind history follows", Assert.Single(unlike.Report.Warnings));
        Assert.Null(unlike.History);
    }

    [Theory]
    [InlineData(1, 0.96, 2000)]
    [InlineData(24, 0.96, 500)]
    [InlineData(24, 0.995, 6000)]
    public void The_interval_holds_the_truth_where_counting_every_window_would_not(int length, double memory, int hours)
    {
        var starts = Enumerable.Range(0, hours - length).ToList();
        var histories = Enumerable.Range(0, 300).Select(seed => Chain(seed, hours, memory))
            .Select(chain => starts.Select(start => !chain.AsSpan(start, length).ContainsAnyInRange(-99, -1)).ToArray())
            .ToList();
        var truth = histories.Average(Share);

        Assert.InRange(Coverage(outcomes => OverlappingTrials.Worth(starts, outcomes, length, 1)), 0.96, 1);
        Assert.InRange(Coverage(outcomes => outcomes.Length), 0, 0.6);

        double Coverage(Func<bool[], double> worth) => histories
            .Select(outcomes => Wilson.Interval(Share(outcomes), worth(outcomes)))
            .Average(interval => interval.Lower <= truth && truth <= interval.Upper ? 1.0 : 0);

        static double Share(bool[] outcomes) => outcomes.AsSpan().Count(true) / (double)outcomes.Length;
    }

    [Fact]
    public void A_history_that_cannot_be_used_is_refused_with_the_cause()
    {
        Assert.StartsWith("windHistory.speedMPerS[1] is -999", Refused(one => one.WindHistory.SpeedMPerS[1] = -999));
        Assert.StartsWith("windHistory.speedMPerS has no 2 hours", Refused(one => one.WindHistory.SpeedMPerS[1] = Gap));
        Assert.StartsWith("windHistory.periodHours is 0.4", Refused(study => study.WindHistory.PeriodHours = 0.4));
        Assert.StartsWith("windHistory.historyStart is missing", Refused(study => study.WindHistory.Months.Add(1)));
        Assert.StartsWith("windHistory needs the power curve", Refused(study => study.WithGaussianWind(5, 1, 0.5)));

        static string Refused(Action<HydroWindStudy> spoil)
        {
            var study = Studies.Ample(0.5, 30, 60);
            study.WindHistory = new WindHistory { SpeedMPerS = { 5, 6, 7 } };
            spoil(study);
            return Assert.Throws<InvalidInputException>(new HydroWindValidation(study).Check).Message;
        }
    }

    private static double[] Chain(int seed, int count, double memory = 0.96)
    {
        var values = Normal.Samples(new Random(seed), 0, 1).Take(count).ToArray();
        for (var t = 1; t < count; t++)
        {
            values[t] = (memory * values[t - 1]) + (Math.Sqrt(1 - (memory * memory)) * values[t]);
        }

        return values;
    }
}
