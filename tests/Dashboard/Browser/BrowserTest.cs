using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.Service;
using Microsoft.Playwright;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>
/// A tab on a dashboard of its own, which reaches its services in a second host. Every test fails if the page logs an
/// error or asks another host for anything. Pages are not prerendered, so whatever can be found is interactive.
/// </summary>
[Collection("Browser")]
public abstract partial class BrowserTest(Chromium chromium) : IAsyncLifetime
{
    // Only a failing test waits this long. A passing one may share two cores with the rest of the suite.
    private const float PatienceMs = 60_000;

    // Plotly's own working data, so that a point which was sent but lies outside the axis does not count.
    private const string PointsInView = """
        (plot, name) => {
            const axis = plot._fullLayout.xaxis;
            const [left, right] = axis.range.map(end => axis.r2c(end));
            return plot.calcdata
                .filter(points => points[0].trace.name === name)
                .map(points => points.filter(point => point.x >= left && point.x <= right).map(point => point.y));
        }
        """;

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("energymesh-dashboard-");
    private readonly ConcurrentQueue<string> faults = new();
    private IBrowserContext? tab;
    private MeshHost? services;
    private MeshHost? host;

    protected abstract IMeshModule Planning { get; }

    protected IPage Page { get; private set; } = null!;

    protected RunService.RunServiceClient Runs => new(services!.Channel);

    protected ControlService.ControlServiceClient Control => new(services!.Channel);

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        try
        {
            var browser = await chromium.OpenAsync();
            var options = new MeshOptions { DataDir = data.FullName };
            IMeshModule[] solvers =
                [Planning, new ProbabilityModule(), new ModelsModule(), new TreesModule(), new ControlModule()];
            services = await MeshHost.StartAsync(options, [new RunsModule(), .. solvers]);
            var address = services.GrpcAddress;
            options = options with
            {
                HttpPort = 0,
                Services = new() { ["Runs"] = address, ["Control"] = address, ["Forecasting"] = address },
            };
            host = await MeshHost.StartAsync(options, new DashboardModule(typeof(BrowserTest).Assembly));
            tab = await browser.NewContextAsync(new() { BaseURL = $"{host.HttpAddress}" });
        }
        catch
        {
            await DisposeAsync();
            throw;
        }

        tab.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        Page = await tab.NewPageAsync();
        Page.PageError += (_, error) => faults.Enqueue(error);
        Page.Console += (_, line) => Note(line.Type == "error", line.Text);
        Page.Request += (_, request) => Note(IsForeign(request.Url), $"A request left for {request.Url}");
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var seen = faults.ToList();
        await (tab?.DisposeAsync() ?? default);
        await (host?.DisposeAsync() ?? default);
        await StopServicesAsync();
        data.Delete(recursive: true);
        Assert.True(seen.Count == 0, string.Join('\n', seen));
    }

    protected ValueTask StopServicesAsync() => Interlocked.Exchange(ref services, null)?.DisposeAsync() ?? default;

    protected ILocator Input(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected ILocator FieldAt(string path) => Page.Locator($"[data-field='{path}']");

    protected Task PressAsync(string name) =>
        Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    /// <summary>Clicks the button or link of that name in one question of the home page.</summary>
    protected Task AskAsync(string kind, string name) =>
        Page.GetByRole(AriaRole.Region, new() { Name = kind }).GetByText(name).ClickAsync();

    protected Task ChooseAsync(string option) => Page.Locator("label.mud-radio:visible")
        .Filter(new() { Has = Page.GetByText(option, new() { Exact = true }) }).ClickAsync();

    protected Task FollowAsync(string name) =>
        Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();

    protected Task SeeAsync(string text) => Assertions.Expect(Page.Locator("main")).ToContainTextAsync(text);

    protected Task UploadAsync(string json) => UploadAsync(Page.GetByLabel("Open a study file"), "mine.json", json);

    // Blazor listens to a file input only one round trip after showing it, and then marks it.
    protected async Task UploadAsync(ILocator input, string name, string text)
    {
        await Page.WaitForFunctionAsync(
            "input => '_blazorInputFileNextFileId' in input", await input.ElementHandleAsync());
        await input.SetInputFilesAsync(
            new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) });
    }

    protected async Task<string> DownloadAsync(Func<Task> click)
    {
        var download = await Page.RunAndWaitForDownloadAsync(click);
        return await File.ReadAllTextAsync(await download.PathAsync(), Cancellation);
    }

    /// <summary>The run whose page is open, as the service has it.</summary>
    protected async Task<Run> ShownRunAsync()
    {
        await Assertions.Expect(Page).ToHaveURLAsync(RunAddress());
        var id = RunAddress().Match(Page.Url).Groups[1].Value;
        return (await Runs.GetRunAsync(new() { Id = id }, cancellationToken: Cancellation)).Run;
    }

    /// <summary>The visible y values of every trace of one name, once the chart has been drawn.</summary>
    protected async Task<double[][]> PlottedAsync(string chart, string name)
    {
        var plot = Page.Locator($"#chart-{chart}");
        await plot.Locator(".trace").First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        return await plot.EvaluateAsync<double[][]>(PointsInView, name);
    }

    [GeneratedRegex("/runs/([^/]+)$")]
    private static partial Regex RunAddress();

    private bool IsForeign(string url) =>
        new Uri(url) is { Scheme: not ("blob" or "data") } address && address.Authority != host!.HttpAddress!.Authority;

    private void Note(bool isFault, string fault)
    {
        if (isFault)
        {
            faults.Enqueue(fault);
        }
    }
}
