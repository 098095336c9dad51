using Npgsql;
using Xunit;

namespace EnergyMesh.TestSupport;

/// <summary>An empty PostgreSQL database for one test, on the server that ENERGYMESH_TEST_POSTGRES names.</summary>
public sealed class TestDatabase : IAsyncDisposable
{
    private static readonly string? Server = Environment.GetEnvironmentVariable("ENERGYMESH_TEST_POSTGRES");

    private readonly string name = $"energymesh_{Guid.NewGuid():N}";

    private TestDatabase()
    {
    }

    public string ConnectionString => new NpgsqlConnectionStringBuilder(Server) { Database = name }.ConnectionString;

    /// <summary>Skips the calling test if there is no server.</summary>
    public static async Task<TestDatabase> CreateAsync()
    {
        Assert.SkipWhen(
            string.IsNullOrEmpty(Server),
            "No PostgreSQL server is named. Set ENERGYMESH_TEST_POSTGRES to a superuser's connection string.");
        var database = new TestDatabase();
        await QueryAsync(Server!, $"CREATE DATABASE {database.name}");
        return database;
    }

    /// <summary>Runs SQL, and returns the first column of its rows.</summary>
    public Task<List<string>> QueryAsync(string sql) => QueryAsync(ConnectionString, sql);

    public async ValueTask DisposeAsync() => await QueryAsync(Server!, $"DROP DATABASE {name} WITH (FORCE)");

    private static async Task<List<string>> QueryAsync(string settings, string sql)
    {
        await using var connection = new NpgsqlConnection(
            $"{settings};Pooling=false;GSS Encryption Mode=Disable;Timeout=60;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<string>();
        while (await reader.ReadAsync())
        {
            rows.Add($"{reader[0]}");
        }

        return rows;
    }
}
