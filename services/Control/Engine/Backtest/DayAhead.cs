using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>
/// All that is known when a day's plan is due: its contract, its forecast, and what came of earlier days. It holds no
/// measurement of the day itself, so no strategy can see one.
/// </summary>
internal sealed class DayAhead
{
    private readonly double periodHours;
    private readonly FirmingPlant plant;
    private readonly FirmingContract contract;
    private readonly GenerationForecast forecast;
    private readonly List<PastDay> past;

    public DayAhead(FirmingBacktestStudy study, HistoricDay day, IEnumerable<HistoricDay> history)
    {
        (periodHours, plant, contract, forecast) = (study.PeriodHours, study.Plant, day.Contract, day.Forecast);
        past =
        [
            .. history
                .Where(earlier => earlier.Date.AddDays(study.HistoryGapDays) < day.Date)
                .TakeLast(PlantController.ScenarioCount)
                .Select(earlier => new PastDay { Forecast = earlier.Forecast, MeasuredKw = { earlier.MeasuredKw } }),
        ];
    }

    public FirmingDay Terms => FirmingDay.Of(periodHours, plant, contract);

    /// <summary>The request for a strategy's plan, still without any scenarios.</summary>
    public FirmingPlanStudy PlanStudy(Strategy strategy)
    {
        var study = new FirmingPlanStudy
        {
            PeriodHours = periodHours,
            Plant = plant,
            Contract = contract,
            Forecast = forecast,
        };
        switch (strategy.PlannerCase)
        {
            case Strategy.PlannerOneofCase.Robust:
                study.Robust = strategy.Robust;
                break;
            case Strategy.PlannerOneofCase.ExpectedProfit:
                study.ExpectedProfit = strategy.ExpectedProfit.Clone();
                break;
            default:
                study.Deterministic = strategy.Deterministic ?? new DeterministicPlanner();
                break;
        }

        return study;
    }

    public ScenarioStudy ScenarioStudy(int count, uint seed) => new()
    {
        PeriodHours = periodHours,
        CapacityKw = plant.CapacityKw,
        Forecast = forecast,
        ScenarioCount = count,
        History = { past.TakeLast(count) },
        Seed = seed,
    };
}
