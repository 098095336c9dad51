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
    {
        process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        errors = process.StandardError.ReadToEndAsync();
    }

    public static string EnergyMesh => Built("energymesh");

    /// <summary>A program that the build has put beside the tests.</summary>
    public static string Built(string name) =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? $"{name}.exe" : name);

    /// <summary>Solves a study with <c>energymesh run</c>, which must succeed.</summary>
    public static async Task<StudyResult> SolveAsync(Study study)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, JsonFormatter.Default.Format(study));
        using var run = new Command(EnergyMesh, "run", file, "--json");
        var (exitCode, output, errors) = await run.FinishAsync();
        File.Delete(file);
        Assert.True(exitCode == 0, output + errors);
        return MessageJson.Parse<StudyResult>(output);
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
