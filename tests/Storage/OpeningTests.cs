using System.Net;
using System.Net.Sockets;

namespace EnergyMesh.Storage.Tests;

/// <summary>How services start on PostgreSQL.</summary>
public sealed class OpeningTests
{
    private const string Secret = "invented-secret";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Replicas_of_all_services_may_start_at_once_on_one_empty_database()
    {
        await using var site = await Site.CreateAsync(onPostgres: true);

        var hosts = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => site.StartAsync(), Token)));
        await Task.WhenAll(hosts.Select(host => host.DisposeAsync().AsTask()));

        Assert.Single(await site.Postgres!.QueryAsync("""SELECT * FROM "__RunsMigrations" """));
        Assert.Empty(Directory.GetFiles(site.Options.DataDir));
    }

    [Fact]
    public async Task The_search_path_chooses_the_schema()
    {
        await using var site = await Site.CreateAsync(onPostgres: true);
        await (await site.StartAsync()).DisposeAsync();
        await site.Postgres!.QueryAsync("CREATE SCHEMA staging");

        await (await site.StartAsync($"{site.Postgres.ConnectionString};Search Path=staging")).DisposeAsync();

        Assert.Equal(
            ["public", "staging"],
            await site.Postgres.QueryAsync("SELECT schemaname FROM pg_tables WHERE tablename = 'Runs' ORDER BY 1"));
    }

    [Theory]
    [InlineData("Runs")]
    [InlineData("Sessions")]
    [InlineData("Models")]
    public async Task The_database_of_a_newer_release_is_refused(string contents)
    {
        await using var site = await Site.CreateAsync(onPostgres: true);
        await (await site.StartAsync()).DisposeAsync();
        await site.Postgres!.QueryAsync($"""INSERT INTO "__{contents}Migrations" VALUES ('2999_Later', '99.0.0')""");

        var error = await Assert.ThrowsAsync<IOException>(() => site.StartAsync());

        Assert.Matches($"^{contents} cannot be kept in the PostgreSQL database .* newer release", error.Message);
    }

    [Fact]
    public async Task A_user_that_the_server_refuses_is_named_without_the_password()
    {
        await using var site = await Site.CreateAsync(onPostgres: true);

        var error = await Assert.ThrowsAsync<IOException>(
            () => site.StartAsync($"{site.Postgres!.ConnectionString};Username=nobody;Password={Secret}"));

        Assert.Contains("\"nobody\"", error.Message);
        Assert.DoesNotContain(Secret, $"{error}");
    }

    [Theory]
    [InlineData($"Host=127.0.0.1;Port=PORT;Database=mesh;Password={Secret}", "database mesh on 127.0.0.1")]
    [InlineData($"postgres://user:{Secret}@127.0.0.1:PORT/mesh", "cannot be read")]
    [InlineData($"postgres://user:{Secret}@127.0.0.1:PORT/mesh?sslmode=require", "cannot be read")]
    [InlineData($"Host=user:{Secret}@127.0.0.1;Port=PORT", "cannot be read")]
    [InlineData($"host=127.0.0.1 port=PORT password={Secret}", "cannot be read")]
    [InlineData($"Host=127.0.0.1;Port=PORT;Password=a;{Secret}=b", "cannot be read")]
    [InlineData($"Host=127.0.0.1;Port={Secret}", "cannot be read")]
    [InlineData($"Password={Secret}", "cannot be read")]
    public async Task A_connection_string_that_leads_nowhere_is_not_quoted(string connection, string words)
    {
        await using var site = await Site.CreateAsync(onPostgres: false);
        using var deaf = new Socket(SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)deaf.LocalEndPoint!).Port;

        var error = await Assert.ThrowsAnyAsync<Exception>(
            () => site.StartAsync(connection.Replace("PORT", $"{port}")));

        Assert.True(error is IOException or InvalidOperationException, $"{error}");
        Assert.Contains(words, error.Message);
        Assert.DoesNotContain(Secret, $"{error}");
    }
}
