using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(EnergyMesh.Dashboard.Tests.Chromium))]

namespace EnergyMesh.Dashboard.Tests;

/// <summary>The machine's own Chromium, named by the CHROMIUM variable or found on PATH, and started once.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] Offline =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync",
    ];

    private readonly string? path = Find();
    private readonly Lazy<Task<IBrowser>> browser;
    private IPlaywright? playwright;

    public Chromium() => browser = new(LaunchAsync);

    /// <summary>Skips the calling test on a machine without Chromium.</summary>
    public Task<IBrowser> OpenAsync()
    {
        Assert.SkipWhen(path is null, "Chromium is not on PATH. Install it, or set CHROMIUM to its program.");
        return browser.Value;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser.IsValueCreated && browser.Value.IsCompletedSuccessfully)
        {
            await (await browser.Value).CloseAsync();
        }

        playwright?.Dispose();
    }

    private static string? Find() => Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    private async Task<IBrowser> LaunchAsync()
    {
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Offline });
    }
}
