using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Google.Protobuf;

namespace EnergyMesh.Benchmarks;

/// <summary>Solves studies with SciPy and R. Their reports time the solve alone, without start-up.</summary>
internal static class Peer
{
    /// <summary>SciPy's Genz routine, on dense studies with upper limits. It answers like the script.</summary>
    private const string SciPyRectangles = """
        import json, sys, time
        import numpy as np
        from scipy.stats import multivariate_normal
        for name in sys.argv[1:]:
            study = json.load(open(name))["rectangleProbability"]
            mean = np.array(study["distribution"]["mean"], float)
            covariance = np.reshape(study["distribution"]["dense"]["values"], (len(mean), -1))
            start = time.perf_counter()
            p = multivariate_normal.cdf(
                study["upper"], mean, covariance, maxpts=10**9, abseps=study["absoluteTolerance"], releps=0)
            report = {"seconds": time.perf_counter() - start}
            print(json.dumps({"rectangleProbability": {"probability": p, "report": report}}))
        """;

    public static string Script { get; } = Repository.PathOf("../shared/tools/peer.py");

    public static async Task<StudyResult> SolveAsync(Study warmUp, Study study) =>
        (await SolveAsync(warmUp, [study]))[0];

    /// <summary>Solves <paramref name="warmUp"/> and then the studies, in one process.</summary>
    public static Task<List<StudyResult>> SolveAsync(Study warmUp, IReadOnlyList<Study> studies) =>
        RunAsync([Script], warmUp, studies);

    /// <summary>The same for rectangle probabilities, with SciPy in the place of R.</summary>
    public static Task<List<StudyResult>> SolveWithSciPyAsync(Study warmUp, IReadOnlyList<Study> studies) =>
        RunAsync(["-c", SciPyRectangles], warmUp, studies);

    private static async Task<List<StudyResult>> RunAsync(string[] program, Study warmUp, IReadOnlyList<Study> studies)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string[] arguments = [.. program, .. studies.Prepend(warmUp).Select(Save)];
            var start = new ProcessStartInfo("/usr/bin/python3", arguments)
            {
                RedirectStandardOutput = true,
            };

            // These would hold the peer's BLAS to an older processor.
            start.Environment.Remove("OPENBLAS_CORETYPE");
            start.Environment.Remove("OPENBLAS_L2_SIZE");
            using var process = Process.Start(start)!;
            var lines = (await process.StandardOutput.ReadToEndAsync()).Trim().Split('\n');
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? [.. lines.Skip(1).Select(line => MessageJson.Parse<StudyResult>(line))]
                : throw new InvalidOperationException($"The peer ended with exit code {process.ExitCode}.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string Save(Study content, int number)
        {
            var path = Path.Combine(folder.FullName, $"{number}.json");
            File.WriteAllText(path, JsonFormatter.Default.Format(content));
            return path;
        }
    }
}
