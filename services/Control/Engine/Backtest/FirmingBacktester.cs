using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>Replays a plant's history under several strategies, with the days in parallel.</summary>
public sealed class FirmingBacktester(IFirmingPlanner planner, IScenarioSource scenarios)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(FirmingBacktestStudy study, CancellationToken cancellation) =>
        BacktestSetup.PrepareAsync(study, planner, new Report(), cancellation);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public async Task<FirmingBacktestResult> RunAsync(
        FirmingBacktestStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new FirmingBacktestResult { Report = new Report { Method = "Plan, control and settle each day" } };
        var setup = await BacktestSetup.PrepareAsync(study, planner, result.Report, cancellation);

        var hindsight = await EachDayAsync("Planning with hindsight", 0, 0.05, HindsightAsync);
        if (Array.FindIndex(hindsight, plan => plan.Report.Termination == Termination.Infeasible) is >= 0 and var bad)
        {
            var (report, fault) = (result.Report, hindsight[bad].Report);
            (report.Termination, report.Infeasibility) = (fault.Termination, fault.Infeasibility);
            report.Detail = $"No plan exists for {setup.Scored[bad].Name}. {fault.Detail}";
        }
        else
        {
            result.Days.Add(setup.Scored.Zip(hindsight, (day, plan) => new BacktestDay
            {
                Date = day.Name,
                HindsightProfit = plan.Profit,
                AvailableKwh = day.MeasuredKw.Sum() * study.PeriodHours,
            }));
            result.HindsightProfit = hindsight.Sum(plan => plan.Profit);
            var scores = await EachDayAsync("Trying the strategies", 0.05, 1, TryAsync);
            Scoreboard.Fill(result, setup.Contenders, scores);
        }

        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;

        async Task<T[]> EachDayAsync<T>(string stage, double from, double to, Func<HistoricDay, Task<T>> work)
        {
            var (answers, done) = (new T[setup.Scored.Count], 0);
            progress.Report(new Progress { Stage = stage, Fraction = from });
            await Parallel.ForAsync(0, answers.Length, cancellation, async (i, _) =>
            {
                answers[i] = await work(setup.Scored[i]);
                lock (answers)
                {
                    var fraction = Math.Min(to, double.Lerp(from, to, ++done / (double)answers.Length));
                    progress.Report(new Progress { Stage = stage, Iteration = done, Fraction = fraction });
                }
            });
            return answers;
        }

        // This is a yardstick and no strategy: it takes the measurements for a forecast.
        Task<FirmingPlanResult> HindsightAsync(HistoricDay day)
        {
            var clairvoyant = day with { Forecast = new() { PointKw = { day.MeasuredKw } } };
            return planner.PlanAsync(new DayAhead(setup.Study, clairvoyant, []).PlanStudy(new()), cancellation);
        }

        Task<DayScore[]> TryAsync(HistoricDay day) =>
            new DayTrial(new DayAhead(setup.Study, day, setup.Days), planner, scenarios)
                .ScoreAsync(setup.Contenders.Select(contender => contender.Strategy), day, cancellation);
    }
}
