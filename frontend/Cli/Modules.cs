using EnergyMesh.Control.Service;
using EnergyMesh.Dashboard;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.Service;
using EnergyMesh.Runs;
using EnergyMesh.Trees.Service;

namespace EnergyMesh.Cli;

/// <summary>What each command hosts.</summary>
internal static class Modules
{
    public static IMeshModule[] ForServe() =>
    [
        .. Solvers(), new ModelsModule(), new RunsModule(), new ControlModule(),
        new DashboardModule(typeof(Modules).Assembly),
    ];

    public static IMeshModule[] ForRun() =>
        [.. Solvers(), new ForecastingModule(), new BacktestModule(), new StudiesModule()];

    private static IMeshModule[] Solvers() => [new ProbabilityModule(), new PlanningModule(), new TreesModule()];
}
