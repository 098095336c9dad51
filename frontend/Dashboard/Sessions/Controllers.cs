using EnergyMesh.Control.V1;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>How the controllers are named, wherever one is chosen or shown.</summary>
internal static class Controllers
{
    public static IReadOnlyList<Controller> All { get; } =
        [Controller.Scenarios, Controller.StoreFirst, Controller.RecedingHorizon];

    /// <summary>Those that can run a day, the best first. Scenarios need two quantiles or more.</summary>
    public static IReadOnlyList<Controller> For(SessionSetup day) =>
        day.Forecast.Quantiles.Count >= 2 ? All : [.. All.Except([Controller.Scenarios])];

    public static string Label(this Controller controller) => controller switch
    {
        Controller.Scenarios => "Over scenarios",
        Controller.StoreFirst => "Store first",
        _ => "Receding horizon",
    };

    public static string Help(this Controller controller) => controller switch
    {
        Controller.Scenarios => "The controller weighs many ways that the day may go, and learns from it so far.",
        Controller.StoreFirst => "The controller follows the point forecast, and keeps energy whenever that is free.",
        _ => "The controller takes the point forecast for the rest of the day as certain.",
    };
}
