using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>What the code expects of whoever starts a service.</summary>
internal sealed partial record Deployed(string Service, string Project, string Assembly)
{
    public static string BodyLimit => $"{MeshChannel.MaxMessageBytes >> 20}Mi";

    public static IReadOnlyList<Deployed> All { get; } =
    [
        .. Directory.GetDirectories(Repository.PathOf("services"))
            .Where(folder => Directory.Exists(Path.Combine(folder, "Service")))
            .Select(Path.GetFileName)
            .Select(name => new Deployed(name!, $"services/{name}/Service", $"EnergyMesh.{name}.Service")),
        new("Runs", "services/Runs", "EnergyMesh.Runs"),
        new("Dashboard", "frontend/DashboardHost", "EnergyMesh.Dashboard"),
    ];

    public string Name => Service.ToLowerInvariant();

    public string AppId => AppIds.Of(Service);

    public bool Stores =>
        Assemblies.TypesUsedBy(Assembly).Any(type => type.StartsWith("EnergyMesh.Storage", StringComparison.Ordinal));

    public IEnumerable<string> CallerIds =>
        All.Where(other => Assemblies.ServicesCalledBy(other.Assembly).Contains(Service)).Select(other => other.AppId);

    /// <summary>The settings of a container with these variables over the image's. An unknown one throws.</summary>
    public static MeshOptions Settings(IEnumerable<(string Name, string Value)> variables)
    {
        var image = Variable().Matches(File.ReadAllText(Repository.PathOf("deploy/Dockerfile")))
            .Select(match => (Name: match.Groups[1].Value, match.Groups[2].Value));
        return MeshOptions.Read(
        [
            .. image.Concat(variables)
                .Where(variable => variable.Name.StartsWith("ENERGYMESH_", StringComparison.Ordinal))
                .Select(variable => $"--{variable.Name["ENERGYMESH_".Length..].Replace("__", ":")}={variable.Value}"),
        ]);
    }

    [GeneratedRegex(@"(ENERGYMESH_\w+)=(\S+)")]
    private static partial Regex Variable();
}
