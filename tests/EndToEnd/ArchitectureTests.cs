using System.Xml.Linq;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The rules of docs/architecture.md.</summary>
public class ArchitectureTests
{
    private const string Storage = "services/Shared/Storage";

    private const string Import = "services/Shared/Import";

    private static readonly string[] Mathematics =
    [
        "services/Shared/Contracts", "services/Shared/Optimization", "services/Shared/Firming",
        "services/Shared/Processes",
    ];

    private static readonly string[] Outside =
    [
        "Microsoft.AspNetCore", "Microsoft.EntityFrameworkCore", "Dapr", "Grpc.", "System.Net", "System.IO",
        "System.Console",
    ];

    private static readonly string[] Frame = ["services/Shared/Contracts", "services/Shared/Hosting"];

    [Fact]
    public void A_project_references_only_its_own_engine_and_shared_code()
    {
        foreach (var project in Projects("services", "frontend").Where(project => Folder(project) != "frontend/Cli"))
        {
            var folder = Folder(project);
            string[] allowed = folder.Split('/') switch
            {
                ["services", "Probability", "Engine"] or [_, "Shared", "Contracts" or "Optimization"] => [],
                ["services", _, "Engine"] or [_, "Shared", "Firming" or "Processes"] => Mathematics,
                ["services", var name, "Service"] => [$"services/{name}/Engine", Storage, Import, .. Frame],
                ["services", "Runs"] => [Storage, .. Frame],
                ["frontend", "DashboardHost"] => ["frontend/Dashboard"],
                ["frontend", _] => ["frontend/Studies", Import, .. Frame],
                _ => Frame,
            };

            var referenced = XDocument.Load(project).Descendants("ProjectReference")
                .Select(reference => Folder(Path.Combine(project, "..", reference.Attribute("Include")!.Value)));
            Assert.All(referenced, other => Assert.True(allowed.Contains(other), $"{folder} references {other}."));
        }
    }

    [Fact]
    public void The_mathematics_uses_no_web_stack_and_no_input_or_output()
    {
        var engines = Projects("services").Select(Path.GetFileNameWithoutExtension)
            .Where(name => name!.EndsWith(".Engine", StringComparison.Ordinal))
            .Concat(["EnergyMesh.Optimization", "EnergyMesh.Firming", "EnergyMesh.Processes"]);

        Assert.NotEmpty(engines);
        Assert.All(engines, engine => Assert.DoesNotContain(
            Assemblies.TypesUsedBy(engine!),
            type => Outside.Any(prefix => type.StartsWith(prefix, StringComparison.Ordinal))));
    }

    [Theory]
    [InlineData("EnergyMesh.Probability.Service", "")]
    [InlineData("EnergyMesh.Forecasting.Service", "")]
    [InlineData("EnergyMesh.Trees.Service", "")]
    [InlineData("EnergyMesh.Planning.Service", "Forecasting Probability")]
    [InlineData("EnergyMesh.Control.Service", "Forecasting Planning")]
    [InlineData("EnergyMesh.Runs", "Control Forecasting Planning Probability Trees")]
    [InlineData("EnergyMesh.Dashboard", "Control Forecasting Runs")]
    public void Calls_run_one_way(string assembly, string neighbours) =>
        Assert.Equal(neighbours, string.Join(' ', Assemblies.ServicesCalledBy(assembly)));

    [Fact]
    public void Every_project_is_in_the_solution_and_so_is_built_linted_and_tested()
    {
        var solution = File.ReadAllText(Repository.PathOf("EnergyMesh.sln"));
        var names = Projects("services", "frontend", "tests").Select(Path.GetFileName);

        Assert.All(names, name => Assert.Contains(name!, solution));
    }

    private static IEnumerable<string> Projects(params string[] folders) => folders
        .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.csproj", SearchOption.AllDirectories));

    private static string Folder(string project) =>
        Path.GetRelativePath(Repository.Root, Path.GetDirectoryName(Path.GetFullPath(project))!).Replace('\\', '/');
}
