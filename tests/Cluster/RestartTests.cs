using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Cluster.Tests;

/// <summary>
/// Replicas go while sidecars still have their addresses. The manifests keep a pod serving for that time. Here none
/// does, as after a forced deletion, and the runs must not pay for it.
/// </summary>
public sealed class RestartTests : IDisposable
{
    private const int Quick = 1 << 12;

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();

    private MeshOptions Stored => new() { DataDir = data.FullName };

    [Fact]
    public async Task A_rolling_restart_of_every_service_fails_no_run_and_counts_no_crash()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var cluster = await RunsCaller.StartAsync(
            ["Runs", "Runs", "Probability", "Probability", "Planning", "Forecasting", "Trees", "Control"],
            $"--Database:ConnectionString={database.ConnectionString}",
            "--Runs:LeaseSeconds=120",
            "--DrainSeconds=60");
        var caller = new RunsCaller(cluster);
        var ended = new List<Run>();
        Study[] studies =
        [
            Studies.QuickPlan(), Studies.Example("power-curve-fit"), Studies.Example("scenario-tree"),
            Studies.Example("firming-backtest", study => study.FirmingBacktest.ScoredDays.Add("2026-04-19")),
            .. Enumerable.Range(0, 8).Select(step => RunsCaller.Orthant(0.1 * step, Quick)),
        ];

        // Each round replaces one replica of each service. The caches outlast a round however slow the machine is.
        cluster.Dapr.Resolver.CacheTime = TimeSpan.MaxValue;
        ServiceProcess[] firstRound = [.. cluster.Processes.DistinctBy(process => process.Service)];
        foreach (var round in new[] { firstRound, cluster.Processes.Except(firstRound) })
        {
            await Task.WhenAll(round.Select(cluster.SurgeAsync));
            cluster.Dapr.Resolver.Expire();
            var underWay = await CreateAllAsync();
            var exitCodes = await Task.WhenAll(round.Select(process => process.TerminateAsync()));
            var afterwards = await CreateAllAsync();
            ended.AddRange(await Task.WhenAll(underWay.Concat(afterwards).Select(run => caller.EndOfAsync(run.Id))));
            Assert.All(exitCodes, code => Assert.Equal(0, code));
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{ended.Count} runs; {cluster.Dapr.Resolver.StaleCount} calls went to replicas that had left.");
        Assert.All(ended, AssertUnharmed);
        Assert.All(ended.Where(run => run.Kind == "rectangleProbability"), RunsCaller.AssertRight);
        Assert.True(cluster.Dapr.Resolver.StaleCount > 0, "No call met an old address, so nothing was shown.");

        Task<Run[]> CreateAllAsync() =>
            Task.WhenAll(studies.Select(study => caller.CreateAsync(study, $"{Guid.NewGuid()}")));
    }

    [Fact]
    public async Task With_one_of_two_replicas_gone_no_run_is_charged_a_crash()
    {
        await using var dapr = await DaprDouble.StartAsync();
        await using var runs = await dapr.HostAsync(new RunsModule(), options: Stored);
        await using var planning = await dapr.HostAsync(new PlanningModule());
        await using var staying = await dapr.HostAsync(new ProbabilityModule());
        var leaving = await dapr.HostAsync(new ProbabilityModule());
        dapr.Resolver.CacheTime = TimeSpan.MaxValue;
        var client = new RunService.RunServiceClient(dapr.Invoker("Runs"));
        await client.RunAsync(RunsCaller.Orthant(0, Quick));
        await client.RunAsync(Studies.QuickPlan());
        dapr.App(AppIds.Probability).Leave(leaving.GrpcAddress);
        await leaving.DisposeAsync();

        // The plan meets the old address one hop further down, in about half of its calls.
        var studies = Enumerable.Range(0, 8).Select(step => RunsCaller.Orthant(0.1 * step, Quick));
        var ended = await Task.WhenAll(studies.Append(Studies.QuickPlan()).Select(client.RunAsync));

        Assert.All(ended, AssertUnharmed);
        Assert.NotEqual(0, dapr.Resolver.StaleCount);
    }

    [Fact]
    public async Task A_run_waits_without_a_crash_for_a_service_further_down_that_has_no_replica()
    {
        await using var dapr = await DaprDouble.StartAsync();
        await using var runs = await dapr.HostAsync(new RunsModule(), options: Stored);
        await using var planning = await dapr.HostAsync(new PlanningModule());
        var client = new RunService.RunServiceClient(dapr.Invoker("Runs"));
        var study = Studies.Example("firming", study => study.FirmingPlan.ExpectedProfit = new() { ScenarioCount = 2 });
        var id = (await client.CreateRunAsync(new() { Study = study }, Studies.Call)).Run.Id;

        await Waiting.UntilAsync(async () => (await client.GetRunAsync(new() { Id = id }, Studies.Call)).Run.Detail
            == "The Forecasting service cannot be reached.");
        await using var forecasting = await dapr.HostAsync(new ForecastingModule(), options: Stored);

        AssertUnharmed((await client.WatchRun(new() { Id = id }, Studies.Call).LastAsync()).Run);
    }

    public void Dispose() => data.Delete(recursive: true);

    private static void AssertUnharmed(Run run) => Assert.True(
        run is { State: RunState.Succeeded, CrashCount: 0 },
        $"{run.Kind} is {run.State} after {run.CrashCount} crashes. {run.Detail}");
}
