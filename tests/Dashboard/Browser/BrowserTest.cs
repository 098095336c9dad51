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
    private int servicesPort;
    private bool isCutOff;

    protected abstract IMeshModule Planning { get; }

    protected virtual RunsOptions Queue => new();

    protected IPage Page { get; private set; } = null!;

    protected RunService.RunServiceClient Runs => new(services!.Channel);

    protected ControlService.ControlServiceClient Control => new(services!.Channel);

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        try
        {
            var browser = await chromium.OpenAsync();
            await StartServicesAsync();
            var address = services!.GrpcAddress;
            var options = new MeshOptions
            {
                DataDir = data.FullName,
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
        Page = await OpenTabAsync();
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

    /// <summary>After a stop they come back on the same port, with the same data.</summary>
    protected async Task StartServicesAsync()
    {
        var options = new MeshOptions
        {
            DataDir = data.FullName,
            GrpcPort = servicesPort,
            DrainSeconds = 0,
            Runs = Queue,
        };
        IMeshModule[] solvers =
            [Planning, new ProbabilityModule(), new ModelsModule(), new TreesModule(), new ControlModule()];
        services = await MeshHost.StartAsync(options, [new RunsModule(), .. solvers]);
        servicesPort = services.GrpcAddress.Port;
    }

    protected ValueTask StopServicesAsync() => Interlocked.Exchange(ref services, null)?.DisposeAsync() ?? default;

    /// <summary>From here on the browser logs its failed connections, which is no fault.</summary>
    protected ValueTask StopDashboardAsync()
    {
        isCutOff = true;
        return Interlocked.Exchange(ref host, null)!.DisposeAsync();
    }

    /// <summary>Each tab is a session of its own.</summary>
    protected async Task<IPage> OpenTabAsync()
    {
        var (page, home) = (await tab!.NewPageAsync(), host!.HttpAddress!);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, line) => Note(line.Type == "error" && !isCutOff, line.Text);
        page.Request += (_, request) => Note(IsForeign(request.Url, home), $"A request left for {request.Url}");
        return page;
    }

    /// <summary>Goes to a page as a link does, which is quicker than loading it.</summary>
    protected Task OpenAsync(string address) => Page.EvaluateAsync("address => Blazor.navigateTo(address)", address);

    protected async Task<Run> CreateAsync(Study study) =>
        (await Runs.CreateRunAsync(new() { Study = study }, cancellationToken: Cancellation)).Run;

    protected ILocator Input(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected ILocator FieldAt(string path) => Page.Locator($"[data-field='{path}']");

    protected Task PressAsync(string name) =>
        Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    /// <summary>Clicks the button or link of that name in one question of the home page.</summary>
    protected Task AskAsync(string kind, string name) =>
        Page.GetByRole(AriaRole.Group, new() { Name = kind }).GetByText(name).ClickAsync();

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

    private static bool IsForeign(string url, Uri home) =>
        new Uri(url) is { Scheme: not ("blob" or "data") } address && address.Authority != home.Authority;

    private void Note(bool isFault, string fault)
    {
        if (isFault)
        {
            faults.Enqueue(fault);
        }
    }
}
