using EnergyMesh.Runs.V1;
using MudBlazor;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>How the health of the services is put.</summary>
internal static class ServiceWords
{
    public static (string Word, string Icon, Color Color) Mark(this ServiceState state) => state switch
    {
        ServiceState.Serving => ("Up", Icons.Material.Outlined.CheckCircle, Color.Primary),
        ServiceState.NotReady => ("Not ready", Icons.Material.Outlined.Timelapse, Color.Warning),
        ServiceState.Refused => ("Refuses Runs", Icons.Material.Outlined.Block, Color.Error),
        _ => ("Down", Icons.Material.Outlined.ErrorOutline, Color.Error),
    };

    public static string Standing(IReadOnlyList<ServiceStatus> services) =>
        services.Where(one => one.State != ServiceState.Serving).Select(one => one.Name).ToList() is [_, ..] absent
            ? $"Studies that need {string.Join(" or ", absent)} cannot be solved now. Tell whoever runs this server."
            : "All services are up.";
}
