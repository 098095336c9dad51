using System.Diagnostics;
using EnergyMesh.Commitment.Tests;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// COMMITMENT_PARTS may name the parts and solvers, as in "cases" or "week,SCIP". The part "single", a week of one
/// scenario with five minutes for each solver, runs only when it is named.
/// </summary>
internal static class CommitmentBenchmarks
{
    private const double WeekGap = 0.01;

    // HiGHS and CBC overrun a time limit by minutes and cannot be interrupted. They come last, and are left running.
    private static readonly string[] Solvers = ["SCIP", "HIGHS", "CBC"];

    private static readonly (string File, double Cost)[] Published =
    [
        ("examples/unit-commitment-10.json", 563_937.69),
        ("../shared/data/unit-commitment/2020-01-27.json", 1_235_239),
        ("../shared/data/unit-commitment/2020-07-06.json", 3_742_191),
        ("../shared/data/unit-commitment/2014-09-01_reserves_3.json", 48_425.5),
    ];

    public static async Task RunAsync(Product product)
    {
        var parts = Environment.GetEnvironmentVariable("COMMITMENT_PARTS")?.Split(',') ?? ["cases", "week", .. Solvers];
        await product.SolveAsync(Example.Named("unit-commitment").ToStudy());
        if (parts.Contains("cases"))
        {
            await PublishedCasesAsync(product);
        }

        if (parts.Contains("single"))
        {
            await WeekAsync(product, scenarios: 1, [.. Solvers.Intersect(parts)]);
        }

        if (parts.Contains("week"))
        {
            await WeekAsync(product, scenarios: 50, [.. Solvers.Intersect(parts)]);
        }
    }

    private static async Task PublishedCasesAsync(Product product)
    {
        MarkdownTable.Head("Study", "Units", "Known", "Cost", "Against known", "Lower bound", "Gap", "Time", "CPU");
        foreach (var (file, known) in Published)
        {
            var study = await StudyFile.ReadAsync(Repository.PathOf(file));
            var (plan, time) = await SolveAsync(product, study);
            MarkdownTable.Row(
            [
                Path.GetFileNameWithoutExtension(file), $"{study.UnitCommitment.Units.Count}", $"{known:N2}",
                $"{plan.ExpectedCost:N2}", $"{(plan.ExpectedCost / known) - 1:+0.000%;-0.000%;0%}",
                $"{plan.LowerBound:N2}", $"{plan.Gap:0.00%}", .. time.Cells,
            ]);
        }

        Console.WriteLine();
    }

    private static async Task WeekAsync(Product product, int scenarios, string[] solvers)
    {
        MarkdownTable.Head("Week", "Nodes", "Method", "Outcome", "Time", "CPU");
        foreach (var seed in new[] { 3, 2, 1 })
        {
            var week = SeededWeek.Create(seed, scenarios);
            week.GapTolerance = WeekGap;
            var (plan, time) = await SolveAsync(product, new Study { UnitCommitment = week });
            string[] place = [$"seed {seed}, {Words.Count(scenarios, "scenario")}", $"{week.DemandMw.Count:N0}"];
            MarkdownTable.Row([.. place, "EnergyMesh", $"gap {plan.Gap:0.00%}", .. time.Cells]);
            foreach (var name in seed == 1 ? solvers : [])
            {
                // They use one thread, so they get ten times our time on all threads.
                var seconds = scenarios == 1 ? 300 : 10 * Math.Max(time.Seconds, time.CpuSeconds);
                var (outcome, theirs) = Extensive(week, name, seconds);
                MarkdownTable.Row([.. place, name, outcome, .. theirs.Cells]);
            }
        }
    }

    /// <summary>
    /// The time to build the model is not counted. The solvers overrun their limit, and HiGHS then withholds any
    /// schedule that it has, so "no result" says only that the gap was not reached.
    /// </summary>
    private static (string Outcome, Timing Time) Extensive(UnitCommitmentStudy study, string name, double seconds)
    {
        var form = new ExtensiveForm(new PowerSystem(study, ScenarioTree.From(study.Tree)), null, false, default);
        var (solver, parameters) = (Solver.CreateSolver(name), new MPSolverParameters());
        form.Model.Load(solver, default);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, WeekGap);
        solver.SetTimeLimit((long)(1000 * seconds));
        if (name == "HIGHS")
        {
            solver.SetSolverSpecificParametersAsString($"output_flag=false\nmip_rel_gap={WeekGap}");
        }

        var stop = Timing.Start();
        var solving = Task.Run(() =>
        {
            using (solver)
            using (parameters)
            {
                var found = solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
                var objective = solver.Objective();
                return (found ? $"gap {1 - (objective.BestBound() / objective.Value()):0.00%}" : "no result", stop());
            }
        });
        return solving.Wait(TimeSpan.FromSeconds(2 * seconds)) ? solving.Result : ("still running", stop());
    }

    private static async Task<(UnitCommitmentResult Plan, Timing Time)> SolveAsync(Product product, Study study)
    {
        var stop = Timing.Start();
        return ((await product.SolveAsync(study)).UnitCommitment, stop());
    }

    private sealed record Timing(double Seconds, double CpuSeconds)
    {
        public string[] Cells => [$"{Seconds:F2} s", $"{CpuSeconds:F2} s"];

        /// <returns>A function that gives the time since this call.</returns>
        public static Func<Timing> Start()
        {
            var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
            return () => new Timing(clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
        }
    }
}
