using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Service;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.Service;

namespace EnergyMesh.Cluster.Tests;

[Collection<SharedCluster>]
public sealed partial class ParityTests(SharedCluster cluster)
{
    [Fact]
    public async Task Processes_behind_the_sidecar_give_the_results_of_one_process()
    {
        await using var single = await MeshHost.StartAsync(
            new MeshOptions(),
            [
                new ProbabilityModule(), new ForecastingModule(), new PlanningModule(), new TreesModule(),
                new BacktestModule(), new StudiesModule(),
            ]);
        Study[] studies =
        [
            Studies.Example("probability"), Studies.QuickPlan(), Studies.Example("power-curve-fit"),
            Studies.Example("pumped-storage"),
            Studies.Example("firming-backtest", study => study.FirmingBacktest.ScoredDays.Add("2026-04-19")),
            Studies.Example("firming", study => study.FirmingPlan.ExpectedProfit = new() { ScenarioCount = 4 }),
        ];
        var before = cluster.Mesh.Dapr.Calls.Count;

        foreach (var study in studies)
        {
            var run = await cluster.Runs().RunAsync(study);
            Assert.True(run.State == RunState.Succeeded, $"{run.Error}");
            Assert.Equal(Untimed(await single.Channel.CreateCallInvoker().SolveAsync(study)), Untimed(run.Result));
        }

        var calls = cluster.Mesh.Dapr.Calls.Skip(before).ToList();
        Assert.DoesNotContain(calls, call => !call.IsMarkedAsStream);
        Assert.Equal(
            [
                "client>runs", "control>forecasting", "control>planning", "planning>forecasting",
                "planning>probability", "runs>control", "runs>forecasting", "runs>planning", "runs>probability",
                "runs>trees",
            ],
            calls.Select(call => $"{call.Caller}>{call.AppId}".Replace("energymesh-", "")).Distinct().Order());
        Assert.Equal(
            cluster.Mesh.Processes.Where(process => process.Service == "Probability")
                .Select(process => process.Address.Authority).Order(),
            calls.Where(call => call is { Caller: AppIds.Planning, AppId: AppIds.Probability })
                .Select(call => call.Replica).Distinct().Order());
    }

    private static string Untimed(StudyResult result) => Seconds().Replace(MessageJson.Format(result), "");

    [GeneratedRegex("\"\\w*[sS]econds\": [^,}]+")]
    private static partial Regex Seconds();
}
