using System.Diagnostics;
using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Google.Protobuf;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>A program in a process of its own, started in the checkout's root. Disposing of it ends it.</summary>
internal sealed partial class Command : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));

    public Command(string program, params string[] arguments)
        : this([], program, arguments)
    {
    }

    public Command(Dictionary<string, string> variables, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // Most of these programs spend their short lives starting up, on cores that other suites need too.
            Environment =
            {
                ["DOTNET_EnableDiagnostics"] = "0",
                ["DOTNET_EnableWriteXorExecute"] = "0",
                ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
            },
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        errors = process.StandardError.ReadToEndAsync();
    }

    public static string EnergyMesh => Built("energymesh");

    /// <summary>A program that the build has put beside the tests.</summary>
    public static string Built(string name) =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? $"{name}.exe" : name);

    /// <summary>Skips the test unless a program is on the PATH.</summary>
    public static void Require(string program) => Assert.SkipUnless(
        Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program))) == true,
        $"The test needs {program}, which is not on the PATH.");

    /// <summary>Solves a study with <c>energymesh run</c>, which must succeed.</summary>
    public static async Task<StudyResult> SolveAsync(Study study)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, JsonFormatter.Default.Format(study));
        using var run = new Command(EnergyMesh, "run", file, "--json");
        var output = await run.OutputAsync();
        File.Delete(file);
        return MessageJson.Parse<StudyResult>(output);
    }

    /// <summary>What the program prints. It must succeed.</summary>
    public async Task<string> OutputAsync()
    {
        var (exitCode, output, errors) = await FinishAsync();
        Assert.True(exitCode == 0, output + errors);
        return output;
    }

    public async Task<(int ExitCode, string Output, string Errors)> FinishAsync()
    {
        var output = await process.StandardOutput.ReadToEndAsync(patience.Token);
        await process.WaitForExitAsync(patience.Token);
        return (process.ExitCode, output, await errors);
    }

    /// <summary>The next address that the program prints.</summary>
    public async Task<string> AddressAsync()
    {
        while (await process.StandardOutput.ReadLineAsync(patience.Token) is { } line)
        {
            if (Address().Match(line) is { Success: true } address)
            {
                return address.Value;
            }
        }

        throw new InvalidOperationException($"The program ended without an address: {await errors}");
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
        patience.Dispose();
    }

    [GeneratedRegex(@"http://[\w.]+:\d+")]
    private static partial Regex Address();
}
