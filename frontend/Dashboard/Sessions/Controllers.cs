using EnergyMesh.Control.V1;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>Which controllers are offered, and what each does.</summary>
internal static class Controllers
{
    public static IReadOnlyList<Controller> All { get; } =
        [Controller.Scenarios, Controller.StoreFirst, Controller.RecedingHorizon];

    /// <summary>Those that can run a day, the best first. Scenarios need two quantiles or more.</summary>
    public static IReadOnlyList<Controller> For(SessionSetup day) =>
        day.Forecast.Quantiles.Count >= 2 ? All : [.. All.Except([Controller.Scenarios])];

    public static string Help(this Controller controller) => controller switch
    {
        Controller.Scenarios => "The controller weighs many ways that the day may go, and learns from it so far.",
        Controller.StoreFirst => "The controller follows the point forecast, and keeps energy whenever that is free.",
        _ => "The controller takes the point forecast for the rest of the day as certain.",
    };
}
