using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>Which setups a session takes, and which scenarios it needs for them.</summary>
public static class SessionRules
{
    private const int MaxScenarioPeriods = 480;

    // A scenario keeps a function for each period, with pieces for each later one: memory grows with periods squared.
    private const int MaxScenariosBySquaredPeriods = 20 * MaxScenarioPeriods * MaxScenarioPeriods;

    public static void Check(Violations violations, SessionSetup setup)
    {
        violations.PeriodHours(setup.PeriodHours);
        violations.Plant(setup.Plant);
        var count = violations.Contract(setup.Contract, setup.Plant);
        if (count > 0)
        {
            var engagement = SnappedEngagement(setup);
            violations.Series("engagementKw", engagement, FirmingChecks.Amount, FirmingChecks.Prices, count);
            violations.Forecast("forecast", setup.Forecast, FirmingChecks.Prices, count);
        }

        if (setup.Forecast is { PointKw.Count: 0, Quantiles.Count: > 0 })
        {
            violations.HasLevel("forecast", setup.Forecast, 0.5, "a forecast without a pointKw");
        }

        violations.Require(
            Enum.IsDefined(setup.Controller),
            "controller",
            $"is {setup.Controller}; it must be CONTROLLER_RECEDING_HORIZON, CONTROLLER_SCENARIOS or "
                + "CONTROLLER_STORE_FIRST.");
        if (setup.Controller == Controller.Scenarios)
        {
            var levels = setup.Forecast?.Quantiles.Count ?? 0;
            violations.Require(levels >= 2, "forecast.quantiles", $"has {levels}; scenarios need at least 2.");
            violations.Require(
                count <= MaxScenarioPeriods,
                "controller",
                $"is CONTROLLER_SCENARIOS, which takes at most {MaxScenarioPeriods} periods; the day has {count}.");
        }
    }

    /// <summary>A copy of a valid setup, with its forecast sorted, and all values within their bounds.</summary>
    public static SessionSetup Tidy(SessionSetup setup, ICollection<string> warnings)
    {
        var tidy = setup.Clone();
        tidy.Forecast = setup.Forecast.Tidy(setup.Plant.CapacityKw, warnings);
        CarriedStates.Snap(tidy.Plant, tidy.Contract);
        tidy.EngagementKw.Clear();
        tidy.EngagementKw.Add(SnappedEngagement(setup));
        return tidy;
    }

    /// <summary>A copy with a new forecast. The half of it that is left out stays as it was.</summary>
    /// <exception cref="InvalidInputException">The forecast is refused.</exception>
    public static SessionSetup WithForecast(SessionSetup setup, GenerationForecast? news, ICollection<string> warnings)
    {
        var violations = new Violations();
        violations.Forecast("forecast", news, FirmingChecks.Prices, setup.EngagementKw.Count);
        violations.ThrowIfAny();

        var merged = setup.Clone();
        merged.Forecast = new GenerationForecast
        {
            Quantiles = { (news!.Quantiles.Count > 0 ? news : setup.Forecast).Quantiles },
            PointKw = { (news.PointKw.Count > 0 ? news : setup.Forecast).PointKw },
        };
        Check(violations, merged);
        violations.ThrowIfAny();
        if (news.Quantiles.Count == 0 && WantsScenarios(merged) && merged.EngagementKw.Count <= MaxScenarioPeriods)
        {
            warnings.Add("Scenarios follow the quantiles, which have not changed. Send new ones to move them.");
        }

        return Tidy(merged, warnings);
    }

    /// <summary>What to ask of Forecasting for a tidy setup, or null if it is to run on the point forecast.</summary>
    public static ScenarioStudy? Scenarios(SessionSetup setup, ICollection<string> warnings)
    {
        var count = setup.EngagementKw.Count;
        if (!WantsScenarios(setup))
        {
            return null;
        }

        if (count > MaxScenarioPeriods)
        {
            warnings.Add($"Scenarios take at most {MaxScenarioPeriods} periods, so the point forecast is used.");
            return null;
        }

        return new ScenarioStudy
        {
            PeriodHours = setup.PeriodHours,
            CapacityKw = setup.Plant.CapacityKw,
            Forecast = setup.Forecast,
            ScenarioCount = Math.Min(PlantController.ScenarioCount, MaxScenariosBySquaredPeriods / (count * count)),
        };
    }

    /// <summary>The controller that runs, which without scenarios may not be the one that was asked for.</summary>
    public static Controller Running(SessionSetup setup, bool hasScenarios) =>
        hasScenarios ? Controller.Scenarios
        : setup.Controller == Controller.RecedingHorizon ? Controller.RecedingHorizon
        : Controller.StoreFirst;

    private static double[] SnappedEngagement(SessionSetup setup) =>
        [.. setup.EngagementKw.Select(kw => CarriedStates.SnapPower(kw, setup.Plant))];

    private static bool WantsScenarios(SessionSetup setup) =>
        setup.Controller is Controller.Unspecified or Controller.Scenarios && setup.Forecast.Quantiles.Count >= 2;
}
