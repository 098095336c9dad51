using System.Diagnostics;
using EnergyMesh.TestSupport;
using Npgsql;

namespace EnergyMesh.Storage.Tests;

/// <summary>
/// A backup is a folder with the three SQLite files and a PostgreSQL dump, and what the services answered when it was
/// made. Those in Releases are never made again: if one fails, the change would lose users' data.
/// </summary>
public sealed class BackupTests
{
    private static readonly string Releases = Repository.PathOf("tests/Storage/Releases");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_each_release_wrote_opens_whole(bool onPostgres)
    {
        var folders = Directory.GetDirectories(Releases);

        // Assert.All would turn a skip into a failure.
        Assert.NotEmpty(folders);
        foreach (var folder in folders)
        {
            await AssertOpensWholeAsync(folder, onPostgres);
        }
    }

    /// <summary>With ENERGYMESH_TEST_RELEASE set to a new version, the backup is kept in Releases.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_backup_of_running_services_opens_whole(bool onPostgres)
    {
        await using var site = await Site.CreateAsync(onPostgres);
        var folder = Environment.GetEnvironmentVariable("ENERGYMESH_TEST_RELEASE") is { Length: > 0 } version
            ? Path.Combine(Releases, version)
            : Path.Combine(site.Options.DataDir, "backup");
        Directory.CreateDirectory(folder);
        Assert.False(File.Exists(AnswersIn(folder, onPostgres)), $"{folder} has been written already.");
        await using (var host = await site.StartAsync())
        {
            var contents = new Contents(host.Channel);
            await contents.FillAsync(site);
            var answers = await contents.ReadAsync();
            await File.WriteAllLinesAsync(AnswersIn(folder, onPostgres), answers.Select(one => $"{one}"), Token);
            await BackUpAsync(site, folder);
        }

        await AssertOpensWholeAsync(folder, onPostgres);
    }

    private static string AnswersIn(string folder, bool onPostgres) =>
        Path.Combine(folder, onPostgres ? "postgres.jsonl" : "sqlite.jsonl");

    private static async Task BackUpAsync(Site site, string folder)
    {
        if (site.Postgres is null)
        {
            Array.ForEach(Site.Files, file => site.Query(file, $"VACUUM INTO '{folder}/{file}.sqlite'"));
            return;
        }

        var server = new NpgsqlConnectionStringBuilder(site.Postgres.ConnectionString);
        string[] arguments =
        [
            $"--host={server.Host}", $"--port={server.Port}", $"--username={server.Username}", server.Database!,
            "--no-owner", "--inserts", $"--file={folder}/postgres.sql",
        ];
        using var dump = Process.Start(
            new ProcessStartInfo("pg_dump", arguments) { Environment = { ["PGPASSWORD"] = server.Password } })!;
        await dump.WaitForExitAsync(Token);
        Assert.Equal(0, dump.ExitCode);
    }

    private static async Task AssertOpensWholeAsync(string folder, bool onPostgres)
    {
        await using var site = await Site.CreateAsync(onPostgres);
        if (onPostgres)
        {
            // Lines with a backslash in front are for psql.
            var lines = File.ReadLines($"{folder}/postgres.sql").Where(line => !line.StartsWith('\\'));
            await site.Postgres!.QueryAsync(string.Join('\n', lines));
        }
        else
        {
            Array.ForEach(Site.Files, file => File.Copy($"{folder}/{file}.sqlite", site.PathOf(file)));
        }

        await using var host = await site.StartAsync();
        var contents = new Contents(host.Channel);
        var answers = await contents.ReadAsync();

        var recorded = await File.ReadAllLinesAsync(AnswersIn(folder, onPostgres), Token);
        Assert.Equal(recorded.Select((json, i) => answers[i].Descriptor.Parser.ParseJson(json)), answers);
        await contents.AssertWorkGoesOnAsync();
    }
}
