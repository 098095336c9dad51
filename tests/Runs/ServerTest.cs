using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;
using Microsoft.Data.Sqlite;

namespace EnergyMesh.Runs.Tests;

/// <summary>Gives each test its own data folder or database, and Runs hosted beside fake solvers.</summary>
public abstract class ServerTest : IAsyncLifetime
{
    protected const int Workers = 2;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");
    private MeshHost? host;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected static CallOptions Call => new(deadline: DateTime.UtcNow.AddMinutes(2), cancellationToken: Token);

    /// <summary>With a lease of an hour, nothing that a test waits for can come from a poll.</summary>
    protected MeshOptions Options => new()
    {
        HttpPort = 0,
        DataDir = Path.Combine(folder.FullName, "data"),
        Database = new() { ConnectionString = Postgres?.ConnectionString },
        DrainSeconds = 0,
        Runs = new() { Workers = Workers, LeaseSeconds = 3600 },
    };

    protected TestDatabase? Postgres { get; private set; }

    protected MeshHost Host => host!;

    protected RunService.RunServiceClient Client => new(Host.Channel);

    private protected FakePlanning Planning { get; } = new();

    private protected FakeBroker Broker { get; } = new();

    protected IMeshModule[] Solvers =>
        [Planning, new FakeProbability(), new FakeControl(), new Idle("Forecasting"), new Idle("Trees")];

    public async ValueTask InitializeAsync()
    {
        Postgres = this is IOnPostgres ? await TestDatabase.CreateAsync() : null;
        await StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await (Postgres?.DisposeAsync() ?? default);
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

    protected static Task<RpcException> FailureAsync(Task call) => Assert.ThrowsAsync<RpcException>(() => call);

    protected async Task StartAsync(MeshOptions? options = null) => host = await StartReplicaAsync(options ?? Options);

    protected Task<MeshHost> StartReplicaAsync(MeshOptions options) =>
        MeshHost.StartAsync(options, [new RunsModule(), Broker, .. Solvers]);

    protected async Task RestartAsync(MeshOptions? options = null)
    {
        await StopAsync();
        await StartAsync(options);
    }

    protected async Task StopAsync()
    {
        if (Interlocked.Exchange(ref host, null) is { } running)
        {
            await running.DisposeAsync();
        }
    }

    protected async Task<Run> CreateAsync(Study? study, string key = "") =>
        (await Client.CreateRunAsync(new CreateRunRequest { Study = study, IdempotencyKey = key }, Call)).Run;

    protected async Task<Run> GetAsync(string id) => (await Client.GetRunAsync(new() { Id = id }, Call)).Run;

    protected async Task<Run> CancelAsync(string id) => (await Client.CancelRunAsync(new() { Id = id }, Call)).Run;

    protected async Task<Run> RenameAsync(string id, string name) =>
        (await Client.RenameRunAsync(new() { Id = id, Name = name }, Call)).Run;

    protected async Task DeleteAsync(string id) => await Client.DeleteRunAsync(new() { Id = id }, Call);

    protected async Task<ListRunsResponse> ListAsync(int size = 0, string token = "") =>
        await Client.ListRunsAsync(new ListRunsRequest { PageSize = size, PageToken = token }, Call);

    protected AsyncServerStreamingCall<WatchRunResponse> Watch(string id) => Client.WatchRun(new() { Id = id }, Call);

    protected async Task<Run> EndOfAsync(string id)
    {
        using var watch = Watch(id);
        return (await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Run;
    }

    /// <summary>Runs SQL on the tables, behind the service's back.</summary>
    protected async Task<string?> ScalarAsync(string sql)
    {
        if (Postgres is not null)
        {
            return (await Postgres.QueryAsync(sql)).SingleOrDefault();
        }

        await using var file = new SqliteConnection($"Data Source={Options.DataDir}/runs.db;Pooling=false");
        await file.OpenAsync(Token);
        await using var command = new SqliteCommand(sql, file);
        return (await command.ExecuteScalarAsync(Token))?.ToString();
    }
}
