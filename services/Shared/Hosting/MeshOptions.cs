using System.Net;

namespace EnergyMesh.Hosting;

/// <summary>The settings of one process. Its modules can ask for them by injection.</summary>
public sealed record MeshOptions
{
    private const int LongestDrainSeconds = 3600;

    /// <summary>The IP address to listen on. Any but loopback needs authentication.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>The port for pages and JSON. 0 takes a free one, and null serves gRPC only.</summary>
    public int? HttpPort { get; init; }

    /// <summary>The port for gRPC. 0 takes a free one.</summary>
    public int GrpcPort { get; init; }

    /// <summary>The folder in which modules keep what they store.</summary>
    public string DataDir { get; init; } = Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "EnergyMesh");

    /// <summary>The gRPC address of each neighbour that runs in another process, by its name.</summary>
    public Dictionary<string, Uri> Services { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    public AccessOptions Access { get; init; } = new();

    public TlsOptions Tls { get; init; } = new();

    public DatabaseOptions Database { get; init; } = new();

    public DaprOptions Dapr { get; init; } = new();

    public CapacityOptions Capacity { get; init; } = new();

    public RunsOptions Runs { get; init; } = new();

    /// <summary>How long the calls that are under way may go on once the process has been told to stop.</summary>
    public double DrainSeconds { get; init; } = 5;

    /// <summary>Whether only this machine can connect.</summary>
    public bool IsLoopback => IPAddress.TryParse(Address, out var address) && IPAddress.IsLoopback(address);

    /// <summary>
    /// Reads arguments such as <c>--GrpcPort 5001</c> or <c>--Services:Probability URL</c>, over variables such as
    /// <c>ENERGYMESH_GrpcPort</c> or <c>ENERGYMESH_Services__Probability</c>, over those that Dapr sets.
    /// </summary>
    /// <exception cref="InvalidOperationException">A setting is unknown, or a value has the wrong type.</exception>
    public static MeshOptions Read(string[] args) => Settings.Read(args);

    internal void Check()
    {
        if (!IPAddress.TryParse(Address, out _))
        {
            throw new InvalidOperationException(
                $"Address is \"{Address}\"; it must be an IP address, such as 0.0.0.0.");
        }

        if (DrainSeconds is not (>= 0 and <= LongestDrainSeconds))
        {
            throw new InvalidOperationException(
                $"DrainSeconds is {DrainSeconds}; it must be from 0 to {LongestDrainSeconds}.");
        }

        Access.Check();
        Dapr.Check();
        Capacity.Check();
        Runs.Check();
        CheckPort(nameof(GrpcPort), GrpcPort);
        CheckPort(nameof(HttpPort), HttpPort);
        if (string.IsNullOrEmpty(DataDir))
        {
            throw new InvalidOperationException("DataDir is empty; it must be a folder.");
        }

        foreach (var (name, address) in Services)
        {
            if (address is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
            {
                throw new InvalidOperationException(
                    $"Services:{name} is \"{address}\"; it must be an address such as http://127.0.0.1:5001.");
            }
        }
    }

    private static void CheckPort(string name, int? port)
    {
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new InvalidOperationException($"{name} is {port}; it must be from 0 to {IPEndPoint.MaxPort}.");
        }
    }
}
