using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

/// <summary>Gives each test its own data folder, and Runs hosted beside fake solvers.</summary>
public abstract class ServerTest : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");
    private MeshHost? host;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected static CallOptions Call => new(deadline: DateTime.UtcNow.AddMinutes(2), cancellationToken: Token);

    protected MeshOptions Options => new() { HttpPort = 0, DataDir = Path.Combine(folder.FullName, "data") };

    protected MeshHost Host => host!;

    protected RunService.RunServiceClient Client => new(Host.Channel);

    private protected FakePlanning Planning { get; } = new();

    protected IMeshModule[] Solvers =>
        [Planning, new FakeProbability(), new FakeControl(), new Idle("Forecasting"), new Idle("Trees")];

    public async ValueTask InitializeAsync() => await StartAsync();

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A study that waits for the test to end it.</summary>
    protected static Study Plan(uint seed = 0) => new() { HydroWind = new HydroWindStudy { Seed = seed } };

    /// <summary>A study that ends by itself.</summary>
    protected static Study Quick() => new() { RectangleProbability = new RectangleProbabilityStudy() };

    protected static async Task<WatchRunResponse> NextAsync(AsyncServerStreamingCall<WatchRunResponse> watch)
    {
        Assert.True(await watch.ResponseStream.MoveNext(Token));
        return watch.ResponseStream.Current;
    }

    protected async Task StartAsync(MeshOptions? options = null) =>
        host = await MeshHost.StartAsync(options ?? Options, [new RunsModule(), .. Solvers]);

    protected async Task StopAsync()
    {
        if (Interlocked.Exchange(ref host, null) is { } running)
        {
            await running.DisposeAsync();
        }
    }

    protected async Task<Run> CreateAsync(Study? study) =>
        (await Client.CreateRunAsync(new CreateRunRequest { Study = study }, Call)).Run;

    protected async Task<Run> GetAsync(string id) => (await Client.GetRunAsync(new() { Id = id }, Call)).Run;

    protected async Task<Run> CancelAsync(string id) => (await Client.CancelRunAsync(new() { Id = id }, Call)).Run;

    protected async Task<ListRunsResponse> ListAsync(int size = 0, string token = "") =>
        await Client.ListRunsAsync(new ListRunsRequest { PageSize = size, PageToken = token }, Call);

    protected AsyncServerStreamingCall<WatchRunResponse> Watch(string id) => Client.WatchRun(new() { Id = id }, Call);

    protected async Task<Run> EndOfAsync(string id)
    {
        using var watch = Watch(id);
        return (await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Run;
    }
}
