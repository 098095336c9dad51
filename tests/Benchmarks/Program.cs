using EnergyMesh.Benchmarks;
using EnergyMesh.Control.Service;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.Trees.Service;

var benchmarks = new Dictionary<string, Func<Product, Task>>
{
    ["genz-memory"] = ProbabilityBenchmarks.MemoryAsync,
    ["hydro-wind"] = HydroWindBenchmarks.AgainstPeerAsync,
    ["hydro-wind-genz"] = HydroWindBenchmarks.GenzRouteAsync,
    ["genz"] = _ => ProbabilityBenchmarks.AgainstPeersAsync(),
    ["genz-1000"] = _ => ProbabilityBenchmarks.ThousandAsync(),
    ["genz-kernel"] = _ => KernelBenchmarks.RunAsync(),
    ["markov"] = _ => ProbabilityBenchmarks.MarkovScalingAsync(),
    ["markov-peer"] = _ => ProbabilityBenchmarks.MarkovAgainstPeerAsync(),
    ["firming"] = FirmingBenchmarks.RunAsync,
    ["control"] = ControlBenchmarks.AgainstMilpAsync,
    ["backtest"] = BacktestBenchmarks.RunAsync,
    ["import"] = ImportBenchmarks.RunAsync,
    ["forecast"] = ForecastBenchmarks.RunAsync,
    ["pumped-storage"] = PumpedStorageBenchmarks.RunAsync,
    ["commitment"] = CommitmentBenchmarks.RunAsync,
    ["chance"] = ChanceBenchmarks.RunAsync,
    ["joint-plans"] = JointPlanBenchmarks.SeededAsync,
    ["valley-week"] = JointPlanBenchmarks.ValleyWeekAsync,
    ["portfolio"] = PortfolioBenchmarks.AnnualAgainstPeerAsync,
    ["portfolio-daily"] = PortfolioBenchmarks.DailyAsync,
};
if (args.Except(benchmarks.Keys).Any() || !File.Exists(Peer.Script))
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", benchmarks.Keys)}. The peer must be at {Peer.Script}.");
    return 2;
}

var data = Directory.CreateTempSubdirectory();
var host = await MeshHost.StartAsync(
    new MeshOptions { DataDir = data.FullName },
    new ProbabilityModule(),
    new ForecastingModule(),
    new PlanningModule(),
    new TreesModule(),
    new ControlModule(),
    new StudiesModule());
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n{name}, on {Environment.ProcessorCount} cores\n");
    await benchmarks[name](new Product(host.Channel));
}

await host.DisposeAsync();
data.Delete(recursive: true);
return 0;
