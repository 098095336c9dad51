using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>A backtest that has passed all checks.</summary>
/// <param name="Study">The study, with its defaults filled in.</param>
/// <param name="Days">All complete days.</param>
/// <param name="Scored">Those that are scored.</param>
/// <param name="Contenders">What is tried on them.</param>
internal sealed record BacktestSetup(
    FirmingBacktestStudy Study, List<HistoricDay> Days, List<HistoricDay> Scored, List<Contender> Contenders)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static async Task<BacktestSetup> PrepareAsync(
        FirmingBacktestStudy given, IFirmingPlanner planner, Report report, CancellationToken cancellation)
    {
        new BacktestValidation(given).Check();
        var study = BacktestDefaults.Apply(given, report);
        var history = new History(study);
        var days = history.Days(report.Warnings);
        var setup = new BacktestSetup(study, days, history.Scored(days), Contender.Of(study));
        foreach (var contender in setup.Contenders)
        {
            await setup.CheckAsync(contender, planner, cancellation);
        }

        return setup;
    }

    // The planner knows what its settings need. All days have the same levels and length, so one stands for them.
    private async Task CheckAsync(Contender contender, IFirmingPlanner planner, CancellationToken cancellation)
    {
        var (day, field) = (Scored[0], contender.Field);
        if (contender.Strategy.Controller == Controller.Scenarios && day.Forecast.Quantiles.Count < 2)
        {
            throw new InvalidInputException(contender.ControllerField, "works on scenarios, which need two quantiles.");
        }

        if (contender.Strategy.Controller != Controller.Scenarios && day.IntradayKw.Length == 0)
        {
            var name = Violations.Excerpt(contender.Strategy.Name);
            var user = contender.IsPairing ? contender.ControllerField : $"{field} \"{name}\"";
            throw new InvalidInputException(
                "forecast", $"has neither a pointKw nor the level 0.5, which {user} needs.");
        }

        // A pairing's plan has been checked with its strategy.
        if (contender.IsPairing)
        {
            return;
        }

        try
        {
            await planner.ValidateAsync(new DayAhead(Study, day, []).PlanStudy(contender.Strategy), cancellation);
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. refusal.Violations.Select(fault =>
                fault.Field.Split('.')[0] is "deterministic" or "robust" or "expectedProfit"
                    ? fault with { Field = $"{field}.{fault.Field}" }
                    : fault with { Description = $"{fault.Description} See {field}." })]);
        }
    }
}
