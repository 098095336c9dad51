using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>Checks a backtest's shape. Each day's numbers are checked as it is cut out of the history.</summary>
internal sealed class BacktestValidation(FirmingBacktestStudy study)
{
    private const int MaxDays = 1100;
    private const int MaxPeriodsPerDay = 288;
    private const int MaxStrategies = 40;
    private const int MaxGridSide = 10;
    private const int LongestName = 60;

    private readonly Violations violations = new();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.Plant(study.Plant);
        violations.Number("historyGapDays", study.HistoryGapDays, new Interval(0, 365));
        CheckDates();
        CheckStrategies();
        CheckControllers();
        var perDay = 24 / study.PeriodHours;
        if (violations.PeriodHours(study.PeriodHours) && violations.Require(
            Math.Abs(perDay - Math.Round(perDay)) < 0.01 && perDay < MaxPeriodsPerDay + 1,
            "periodHours",
            $"is {study.PeriodHours}; a whole number of periods, at most {MaxPeriodsPerDay}, must make 24 hours."))
        {
            CheckLengths((int)Math.Round(perDay));
            CheckGrid((int)Math.Round(perDay));
        }

        violations.ThrowIfAny();
    }

    private void CheckLengths(int perDay)
    {
        var count = study.MeasuredKw.Count;
        if (!violations.Require(
            count > 0 && count % perDay == 0 && count / perDay <= MaxDays,
            "measuredKw",
            $"has {count} values; it must have 1 to {MaxDays} whole days of {perDay}."))
        {
            return;
        }

        Length("intradayKw", study.IntradayKw.Count, 0, count);
        Length("forecast.pointKw", study.Forecast?.PointKw.Count ?? 0, 0, count);
        foreach (var (i, quantile) in (study.Forecast?.Quantiles ?? []).Index())
        {
            Length($"forecast.quantiles[{i}].valuesKw", quantile.ValuesKw.Count, count);
        }

        if (violations.Require(study.Contract is not null, "contract", "is missing; it must have prices."))
        {
            foreach (var (name, values) in History.Lists(study.Contract!))
            {
                Length($"contract.{name}", values.Count, 0, perDay, count);
            }
        }

        void Length(string field, int length, params int[] allowed) => violations.Require(
            allowed.Contains(length),
            field,
            $"has length {length}; to match measuredKw it must have {string.Join(" or ", allowed.Except([0]))}.");
    }

    private void CheckDates()
    {
        if (study.FirstDay.Length > 0)
        {
            Date("firstDay", study.FirstDay);
        }

        foreach (var (i, date) in study.ScoredDays.Index())
        {
            Date($"scoredDays[{i}]", date);
        }

        void Date(string field, string text) => violations.Require(
            DateOnly.TryParseExact(text, History.DateFormat, out var date) && date.Year is >= 1900 and < 2200,
            field,
            $"is \"{Violations.Excerpt(text)}\"; it must be a date such as 2024-03-31.");
    }

    private void CheckStrategies()
    {
        var names = new HashSet<string>();
        violations.Require(study.Strategies.Count <= MaxStrategies, "strategies", $"has more than {MaxStrategies}.");
        foreach (var (i, strategy) in study.Strategies.Index())
        {
            var (at, name) = ($"strategies[{i}]", strategy.Name);
            var fits = !string.IsNullOrWhiteSpace(name) && name.Length <= LongestName;
            violations.Require(fits, $"{at}.name", $"must have 1 to {LongestName} characters.");
            violations.Require(names.Add(name), $"{at}.name", "is that of an earlier strategy.");
            violations.Require(Enum.IsDefined(strategy.Controller), $"{at}.controller", "is no known controller.");
            violations.Require(
                strategy.ExpectedProfit is not { Scenarios.Count: > 0 },
                $"{at}.expectedProfit.scenarios",
                "must be left out, since a backtest draws each day's own.");
        }
    }

    private void CheckControllers()
    {
        foreach (var (i, controller) in study.Controllers.Index())
        {
            violations.Require(
                Enum.IsDefined(controller) && controller != Controller.Unspecified,
                $"controllers[{i}]",
                "must be CONTROLLER_RECEDING_HORIZON, CONTROLLER_STORE_FIRST or CONTROLLER_SCENARIOS.");
            violations.Require(study.Controllers.IndexOf(controller) == i, $"controllers[{i}]", "is listed twice.");
        }
    }

    private void CheckGrid(int perDay)
    {
        if (study.Grid is { } grid)
        {
            violations.Require(grid.Quantiles.Count <= MaxGridSide, "grid.quantiles", $"has more than {MaxGridSide}.");
            violations.Require(grid.Budgets.Count <= MaxGridSide, "grid.budgets", $"has more than {MaxGridSide}.");
            violations.Numbers("grid.quantiles", grid.Quantiles, new Interval(0, 0.5, OpenBelow: true));
            var budgets = new Interval(0, perDay) { UpperField = "a day's periods at this periodHours" };
            violations.Numbers("grid.budgets", [.. grid.Budgets], budgets);
        }
    }
}
