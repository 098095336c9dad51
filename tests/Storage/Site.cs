using EnergyMesh.Control.Service;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EnergyMesh.Storage.Tests;

/// <summary>An empty data folder or PostgreSQL database, on which all services that store anything can start.</summary>
internal sealed class Site(TestDatabase? postgres) : IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");

    public static string[] Files { get; } = ["runs", "sessions", "models"];

    public TestDatabase? Postgres => postgres;

    /// <summary>While false, the solvers check studies but are given none to solve.</summary>
    public bool IsReady { get; set; } = true;

    public MeshOptions Options => new()
    {
        DataDir = folder.FullName,
        Database = new() { ConnectionString = postgres?.ConnectionString },
        Runs = new() { LeaseSeconds = 2 },
    };

    public static async Task<Site> CreateAsync(bool onPostgres) =>
        new(onPostgres ? await TestDatabase.CreateAsync() : null);

    public string PathOf(string file) => Path.Combine(folder.FullName, $"{file}.db");

    public Task<MeshHost> StartAsync(string? connection = null) => MeshHost.StartAsync(
        connection is null ? Options : Options with { Database = new() { ConnectionString = connection } },
        new RunsModule(),
        new ControlModule(),
        new ModelsModule(),
        new ProbabilityModule(),
        new Absent("Planning", this),
        new Absent("Trees", this));

    /// <summary>Runs SQL on one of the files, and returns the first column of its rows.</summary>
    public List<string> Query(string file, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={PathOf(file)};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var reader = command.ExecuteReader();
        return [.. reader.Cast<System.Data.IDataRecord>().Select(row => $"{row[0]}")];
    }

    public async ValueTask DisposeAsync()
    {
        await (postgres?.DisposeAsync() ?? default);
        folder.Delete(recursive: true);
    }

    private sealed record Absent(string Name, Site Site) : IMeshModule
    {
        public void Register(WebApplicationBuilder builder) => builder.Services.AddHealthChecks()
            .AddCheck(Name, () => Site.IsReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

        public void Map(WebApplication app)
        {
        }
    }
}
