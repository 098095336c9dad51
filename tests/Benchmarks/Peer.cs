using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Google.Protobuf;

namespace EnergyMesh.Benchmarks;

/// <summary>Solves studies with SciPy and R. Their reports time the solve alone, without start-up.</summary>
internal static class Peer
{
    public static string Script { get; } = Repository.PathOf("../shared/tools/peer.py");

    public static async Task<StudyResult> SolveAsync(Study warmUp, Study study) =>
        (await SolveAsync(warmUp, [study]))[0];

    /// <summary>Solves <paramref name="warmUp"/> and then the studies, in one process.</summary>
    public static async Task<List<StudyResult>> SolveAsync(Study warmUp, IReadOnlyList<Study> studies)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string[] arguments = [Script, .. studies.Prepend(warmUp).Select(Save)];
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
