using System.Collections.Concurrent;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Cluster.Tests;

public sealed class RandomKillTests
{
    private const int Clients = 20;
    private const int RunCount = 200;

    // The database itself counts the results, so one that replaces another is seen even if no client saw the first.
    private const string Audit = """
        CREATE TABLE written (id text);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
          AS 'BEGIN INSERT INTO written VALUES (NEW."RunId"); RETURN NEW; END';
        CREATE TRIGGER note AFTER UPDATE OF "Result" ON "RunBodies" FOR EACH ROW EXECUTE FUNCTION note();
        """;

    private static readonly Study Plan = Studies.QuickPlan();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Of_200_runs_from_20_clients_none_is_lost_and_none_has_two_results_while_processes_are_killed()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var cluster = await RunsCaller.StartAsync(
            ["Runs", "Runs", "Probability", "Planning"],
            $"--Database:ConnectionString={database.ConnectionString}",
            "--Runs:LeaseSeconds=3",
            "--Runs:Workers=2");
        cluster.Dapr.Resolver.CacheTime = TimeSpan.FromSeconds(2);
        await database.QueryAsync(Audit);
        var (caller, seen) = (new RunsCaller(cluster), new ConcurrentDictionary<int, Run>());
        using var tickets = new SemaphoreSlim(0);

        var clients = Task.WhenAll(Enumerable.Range(0, Clients).Select(async client =>
        {
            for (var number = client; number < RunCount; number += Clients)
            {
                await tickets.WaitAsync(Token);
                seen[number] = await caller.EndOfAsync((await caller.CreateAsync(StudyOf(number), $"{number}")).Id);
            }
        }));
        await KillAsync(cluster, tickets, () => clients.IsCompleted ? RunCount : seen.Count);
        await clients;

        var kept = await Task.WhenAll(Enumerable.Range(0, RunCount).Select(number => caller.GetAsync(seen[number].Id)));
        string[] ids = [.. kept.Select(run => run.Id).Order()];
        Assert.Equal(ids, (await caller.ListAsync()).Runs.Select(run => run.Id).Order());
        Assert.Equal(ids, (await database.QueryAsync("SELECT id FROM written")).Order());

        // A second solve would differ from the first in the seconds of its report.
        Assert.All(kept, (run, number) => Assert.Equal((seen[number], StudyOf(number)), (run, run.Study)));
        Assert.All(kept.Where(run => run.Kind != "hydroWind"), RunsCaller.AssertRight);
        Assert.Single(kept.Where(run => run.Kind == "hydroWind").Select(run => run.Result.HydroWind.Profit).Distinct());

        await Waiting.UntilAsync(async () => await database.QueryAsync("""SELECT 1 FROM "RunNotices" """) is []);
        Assert.Equal(
            kept.Select(run => new Run(run) { Study = null, Result = null }).ToHashSet(),
            caller.Published.ToHashSet());

        var hit = kept.Count(run => run.CrashCount > 0);
        TestContext.Current.TestOutputHelper!.WriteLine($"{hit} runs were hit; {cluster.Dapr.Events.Count} events.");
        Assert.True(hit > 0, "No kill hit a run, so nothing was shown.");
    }

    /// <summary>Five go through Planning to Probability. The others each have an answer of their own.</summary>
    private static Study StudyOf(int number) =>
        number % 41 == 0 ? Plan : RunsCaller.Orthant(0.004 * number, sampleCount: 1 << 18);

    /// <summary>
    /// The runs are let in by rounds, so that each of the eight kills finds work under way. The last hits a replica of
    /// Runs that never comes back.
    /// </summary>
    private static async Task KillAsync(MeshCluster cluster, SemaphoreSlim tickets, Func<int> ended)
    {
        var random = new Random(8);
        string[] services = ["Runs", "Planning", "Planning", .. Enumerable.Repeat("Probability", 4)];
        random.Shuffle(services);
        var lost = cluster.Processes.Last(process => process.Service == "Runs");
        ServiceProcess[] victims = [.. services.Select(service => cluster[service]), lost];
        foreach (var victim in victims)
        {
            var (round, moment) = (RunCount / victims.Length, ended() + random.Next(1, 8));
            tickets.Release(round);
            await Wait.UntilAsync(() => ended() >= Math.Min(moment, RunCount));
            victim.Kill();
            await Task.Delay(random.Next(500), Token);
            await (victim == lost ? Task.CompletedTask : victim.StartAsync());
        }
    }
}
