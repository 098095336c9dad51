namespace EnergyMesh.Hosting;

/// <summary>The names by which Dapr knows the processes.</summary>
public static class AppIds
{
    public const string Probability = "energymesh-probability";
    public const string Forecasting = "energymesh-forecasting";
    public const string Planning = "energymesh-planning";
    public const string Trees = "energymesh-trees";
    public const string Control = "energymesh-control";
    public const string Runs = "energymesh-runs";
    public const string Dashboard = "energymesh-dashboard";

    /// <param name="module">An <see cref="IMeshModule.Name"/>.</param>
    public static string Of(string module) => $"energymesh-{module.ToLowerInvariant()}";
}
