using Microsoft.Extensions.Configuration;

namespace EnergyMesh.Hosting;

/// <summary>The settings of one process. Its modules can ask for them by injection.</summary>
public sealed record MeshOptions
{
    /// <summary>The loopback port for pages and JSON. 0 takes a free one, and null serves gRPC only.</summary>
    public int? HttpPort { get; init; }

    /// <summary>The loopback port for gRPC. 0 takes a free one.</summary>
    public int GrpcPort { get; init; }

    /// <summary>The folder in which modules keep what they store.</summary>
    public string DataDir { get; init; } = Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "EnergyMesh");

    /// <summary>The gRPC address of each neighbour that runs in another process, by its name.</summary>
    public Dictionary<string, Uri> Services { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Reads arguments such as <c>--GrpcPort 5001</c> or <c>--Services:Probability URL</c>, over variables such as
    /// <c>ENERGYMESH_GrpcPort</c> or <c>ENERGYMESH_Services__Probability</c>.
    /// </summary>
    public static MeshOptions Read(string[] args) =>
        new ConfigurationBuilder().AddEnvironmentVariables("ENERGYMESH_").AddCommandLine(args).Build()
            .Get<MeshOptions>() ?? new MeshOptions();
}
