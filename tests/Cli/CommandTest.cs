using System.Text.Json.Nodes;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Cli.Tests;

/// <summary>Runs commands in this process, on files in a folder of the test's own.</summary>
public abstract class CommandTest : IDisposable
{
    /// <summary>P(X ≤ 0) for a standard normal X.</summary>
    protected const string Half = """
        {"rectangleProbability": {"distribution": {"mean": [0], "dense": {"values": [1]}}, "upper": 0}}
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Task<Answer> RunAsync(params string[] args) => RunUntilAsync(args, Token);

    protected static async Task<Answer> RunUntilAsync(string[] args, CancellationToken cancellation)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var exit = await Commands.RunAsync(args, new Terminal(output, error), cancellation);
        return new Answer(exit, $"{output}", $"{error}");
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Writes the hydro-wind example, made quick to solve and then changed.</summary>
    protected string WritePlan(string name, Action<Study>? change = null)
    {
        var study = Example.Named("hydro-wind").ToStudy();
        study.HydroWind.Reliability = 0;
        study.HydroWind.SimulationPathCount = 1000;
        change?.Invoke(study);
        return Write(name, StudyFile.Format(study));
    }

    /// <summary>Writes a plan that has to end with more water than ever flows in.</summary>
    protected string WriteInfeasible(string name) => WritePlan(name, study =>
    {
        study.HydroWind.Hydro.InflowM3PerHour.Clear();
        study.HydroWind.Hydro.InflowM3PerHour.Add(study.HydroWind.DemandMw.Select(_ => 0.0));
    });

    protected sealed record Answer(int Exit, string Out, string Error)
    {
        public JsonNode[] Json => [.. Out.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];

        public IEnumerable<string?> ErrorCodes => Json.Select(line => (string?)line["error"]?["code"]);

        public string ErrorMessage => (string)Json.Single()["error"]!["message"]!;
    }
}
