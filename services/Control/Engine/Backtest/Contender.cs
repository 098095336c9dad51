using EnergyMesh.Control.V1;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>A strategy to be tried: one of the study's own, a cell of its grid, or a pairing.</summary>
/// <param name="Field">Where the study asks for it.</param>
/// <param name="Strategy">The planner and the controller.</param>
/// <param name="Cell">The grid's cell, if it stands for one.</param>
internal sealed record Contender(string Field, Strategy Strategy, GridCell? Cell = null)
{
    /// <summary>Whether it is a strategy's plan under one of the study's <c>controllers</c>.</summary>
    public bool IsPairing { get; private init; }

    /// <summary>Where the study asks for its controller.</summary>
    public string ControllerField { get; private init; } = $"{Field}.controller";

    public static List<Contender> Of(FirmingBacktestStudy study)
    {
        var contenders = study.Strategies.Select((own, i) => new Contender($"strategies[{i}]", own)).ToList();
        foreach (var quantile in study.Grid?.Quantiles.Distinct() ?? [])
        {
            AddCell(new() { Deterministic = new() { Quantile = quantile } }, new() { Quantile = quantile });
            foreach (var budget in study.Grid!.Budgets.Distinct())
            {
                AddCell(
                    new() { Robust = new() { Quantile = quantile, Budget = budget } },
                    new() { Quantile = quantile, Budget = budget });
            }
        }

        contenders.AddRange(study.Strategies.SelectMany((own, i) => study.Controllers.Select((controller, k) =>
            new Contender($"strategies[{i}]", new Strategy(own) { Controller = controller })
            {
                IsPairing = true,
                ControllerField = $"controllers[{k}]",
            })));
        return contenders;

        void AddCell(Strategy strategy, GridCell cell)
        {
            strategy.Controller = Controller.RecedingHorizon;
            contenders.Add(new Contender("grid", strategy, cell));
        }
    }
}
