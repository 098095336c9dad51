using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Engine.Backtest;

internal static class BacktestDefaults
{
    /// <summary>A copy of a valid study with every setting filled in. The report lists the defaults.</summary>
    public static FirmingBacktestStudy Apply(FirmingBacktestStudy given, Report report)
    {
        var study = given.Clone();
        if (study.FirstDay.Length == 0)
        {
            study.FirstDay = report.Default("firstDay", "2000-01-01");
        }

        if (!study.HasHistoryGapDays)
        {
            study.HistoryGapDays = report.Default("historyGapDays", 1);
        }

        var hasFan = study.Forecast?.Quantiles.Count >= 2;
        if (study is { Strategies.Count: 0, Controllers.Count: 0 })
        {
            // The usual strategies differ in both plan and controller, so their ranking alone would credit neither.
            study.Controllers.Add([Controller.RecedingHorizon, Controller.StoreFirst]);
            study.Controllers.Add(hasFan ? [Controller.Scenarios] : []);
            var scenarios = hasFan ? ", CONTROLLER_SCENARIOS" : "";
            report.Default("controllers", $"CONTROLLER_RECEDING_HORIZON, CONTROLLER_STORE_FIRST{scenarios}");
        }

        if (study.Strategies.Count == 0)
        {
            study.Strategies.Add(UsualStrategies(study));
            report.Default("strategies", string.Join(", ", study.Strategies.Select(strategy => strategy.Name)));
        }

        foreach (var (i, strategy) in study.Strategies.Index().Where(entry => entry.Item.Controller == default))
        {
            strategy.Controller = hasFan ? Controller.Scenarios : Controller.StoreFirst;
            report.Default($"strategies[{i}].controller", hasFan ? "CONTROLLER_SCENARIOS" : "CONTROLLER_STORE_FIRST");
        }

        if (study.Grid is { Quantiles.Count: 0 })
        {
            study.Grid.Quantiles.Add([0.1, 0.2, 0.3, 0.4]);
            report.Default("grid.quantiles", $"[{string.Join(", ", study.Grid.Quantiles)}]");
        }

        if (study.Grid is { Budgets.Count: 0 })
        {
            int[] hours = [3, 6, 9, 12];
            study.Grid.Budgets.Add(hours.Select(span => (int)Math.Round(span / study.PeriodHours)).Distinct());
            report.Default("grid.budgets", $"[{string.Join(", ", study.Grid.Budgets)}]");
        }

        return study;
    }

    // The paper's baseline and its two best settings, and ours, as far as the forecast has the levels for them.
    private static IEnumerable<Strategy> UsualStrategies(FirmingBacktestStudy study)
    {
        const Controller paper = Controller.RecedingHorizon;
        var forecast = study.Forecast;
        yield return new() { Name = "paper-point", Deterministic = new(), Controller = paper };
        if (forecast?.Level(0.3) is not null)
        {
            yield return new() { Name = "paper-q30", Deterministic = new() { Quantile = 0.3 }, Controller = paper };
        }

        if (forecast?.Level(0.2) is not null && forecast.Level(0.5) is not null)
        {
            yield return new() { Name = "paper-robust", Robust = new(), Controller = paper };
        }

        if (forecast?.Level(0.5) is not null && forecast.Quantiles.Any(quantile => quantile.Level <= 0.25))
        {
            var blend = new DeterministicPlanner { BlendedQuantile = 0.25 };
            yield return new() { Name = "blended-q25", Deterministic = blend, Controller = Controller.Scenarios };
        }

        if (forecast?.Quantiles.Count >= 2)
        {
            yield return new() { Name = "expected-profit", ExpectedProfit = new(), Controller = Controller.Scenarios };
        }
    }
}
