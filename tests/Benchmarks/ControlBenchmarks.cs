using System.Diagnostics;
using EnergyMesh.Control.Engine;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.Engine.Scenarios;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Benchmarks;

internal static class ControlBenchmarks
{
    public static async Task AgainstMilpAsync(Product product)
    {
        var (all, days) = (await UliegeDays.LoadAsync(), new List<(SessionSetup Setup, double[] MeasuredKw)>());
        foreach (var day in all.Where(day => UliegeDays.TestDates.Contains(day.Date)))
        {
            days.Add((await SetUpAsync(product, day), day.MeasuredKw));
        }

        MarkdownTable.Head("Controller", "Mean step", "99th percentile", "Profit");
        foreach (var solver in new[] { "SCIP", "CBC", "HIGHS" })
        {
            var runs = days.ConvertAll(day => PaperMilp.Operate(solver, day.Setup, day.MeasuredKw));
            Report($"The paper's MILP in {solver}", runs);
        }

        foreach (var controller in new[] { Controller.RecedingHorizon, Controller.StoreFirst, Controller.Scenarios })
        {
            // Each is run twice, and the first round warms up.
            var (alone, served) = (new List<(double, List<double>)>(), new List<(double, List<double>)>());
            foreach (var (setup, measured) in days.Concat(days))
            {
                var chosen = new SessionSetup(setup) { Controller = controller };
                alone.Add(Decide(chosen, measured));
                served.Add(await OperateAsync(product.Control, chosen, measured));
            }

            Report($"{controller}, the decision alone", alone[days.Count..]);
            Report($"{controller}, a stored step over gRPC", served[days.Count..]);
        }
    }

    /// <summary>The first step's time includes the day's scenarios and backward passes.</summary>
    private static (double, List<double>) Decide(SessionSetup setup, double[] measuredKw)
    {
        var started = Stopwatch.GetTimestamp();
        var (day, engagement) = (FirmingDay.Of(setup.PeriodHours, setup.Plant, setup.Contract), setup.EngagementKw);
        var scenarios = SessionRules.Scenarios(setup, []) is { } study
            ? ScenarioGenerator.Generate(study, CancellationToken.None).Scenarios
            : [];
        var controller = PlantController.Of(setup.Controller, day, engagement, setup.Forecast.PointKw, scenarios);
        var (stored, profit, seconds) = (0.0, 0.0, new List<double>());
        foreach (var (t, kw) in measuredKw.Index())
        {
            var operation = controller.Decide(measuredKw.AsSpan(0, t + 1), stored);
            seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            var period = new Period(day, t, engagement[t], kw);
            stored -= period.DrawnKwh(operation);
            profit += period.Settle(operation).Profit;
            started = Stopwatch.GetTimestamp();
        }

        return (profit, seconds);
    }

    private static async Task<SessionSetup> SetUpAsync(Product product, UliegeDay day)
    {
        var study = new FirmingPlanStudy(day.Plan) { Robust = new() { Quantile = 0.2, Budget = 36 } };
        var plan = await product.SolveAsync(new Study { FirmingPlan = study });
        return new SessionSetup
        {
            PeriodHours = study.PeriodHours,
            Plant = study.Plant,
            Contract = study.Contract,
            EngagementKw = { plan.FirmingPlan.EngagementKw },
            Forecast = new() { Quantiles = { study.Forecast.Quantiles }, PointKw = { day.IntradayKw } },
        };
    }

    private static async Task<(double, List<double>)> OperateAsync(
        ControlService.ControlServiceClient control, SessionSetup setup, double[] measuredKw)
    {
        var id = (await control.OpenSessionAsync(new() { Setup = setup })).Session.Id;
        var (profit, seconds) = (0.0, new List<double>());
        foreach (var (t, kw) in measuredKw.Index())
        {
            var started = Stopwatch.GetTimestamp();
            var step = await control.StepAsync(new() { Id = id, Measurement = new() { Period = t, AvailableKw = kw } });
            seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            profit += step.SetPoint.Earnings.Profit;
        }

        return (profit, seconds);
    }

    private static void Report(string name, List<(double Profit, List<double> Seconds)> days)
    {
        var steps = days.SelectMany(day => day.Seconds).Order().ToList();
        MarkdownTable.Row(
            name,
            $"{1000 * steps.Average():F3} ms",
            $"{1000 * steps[(int)(0.99 * steps.Count)]:F2} ms",
            $"{days.Sum(day => day.Profit):F0}");
    }
}
