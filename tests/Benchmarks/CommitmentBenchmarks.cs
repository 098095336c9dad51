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
/// COMMITMENT_PARTS may name the parts and solvers, as in "cases,HIGHS" or "week,SCIP". The part "single", a week of one
/// scenario with five minutes for each solver, runs only when it is named.
/// </summary>
internal static class CommitmentBenchmarks
{
    private const double WeekGap = 0.01;
    private const double DefaultGap = 0.005;
    private const double PeerSeconds = 120;

    // HiGHS and CBC overrun a time limit by minutes and cannot be interrupted. They come last, and are left running.
    private static readonly string[] Solvers = ["SCIP", "HIGHS", "CBC"];

    private static readonly (string File, double Cost)[] Published =
    [
        ("examples/unit-commitment-10.json", 563_937.69),
        .. KnownCosts.OfPglib.Select(known => ($"../shared/data/unit-commitment/{known.Key}.json", known.Value)),
    ];

    public static async Task RunAsync(Product product)
    {
        var parts = Environment.GetEnvironmentVariable("COMMITMENT_PARTS")?.Split(',') ?? ["cases", "week", .. Solvers];
        await product.SolveAsync(Example.Named("unit-commitment").ToStudy());
        if (parts.Contains("cases"))
        {
            await PublishedCasesAsync(product, withPeer: parts.Contains("HIGHS"));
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

    private static async Task PublishedCasesAsync(Product product, bool withPeer)
    {
        var solved = new List<(string Name, UnitCommitmentStudy Study, double Known, double Seconds)>();
        MarkdownTable.Head("Study", "Units", "Best known", "Cost", "Above it", "Gap", "Time", "CPU");
        foreach (var (file, known) in Published)
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var study = await StudyFile.ReadAsync(Repository.PathOf(file));
            var (plan, time) = await SolveAsync(product, study);
            solved.Add((name, study.UnitCommitment, known, time.Seconds));
            MarkdownTable.Row(
            [
                name, $"{study.UnitCommitment.Units.Count}", $"{known:N0}", $"{plan.ExpectedCost:N0}",
                $"{(plan.ExpectedCost / known) - 1:0.00%}", $"{plan.Gap:0.00%}", .. time.Cells,
            ]);
        }

        Console.WriteLine($"\nPeak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB\n");
        MarkdownTable.Head("HiGHS", "Above the best known", "Gap", "Time", "CPU", "As a multiple");
        foreach (var (name, study, known, seconds) in withPeer ? solved : [])
        {
            var (cost, bound, time) = ByHighs(study);
            string[] outcome = double.IsFinite(cost)
                ? [$"{(cost / known) - 1:0.00%}", $"{1 - (Math.Max(0, bound) / cost):0.00%}"]
                : ["no schedule", ""];
            MarkdownTable.Row([name, .. outcome, .. time.Cells, $"{time.Seconds / seconds:F1}×"]);
        }

        Console.WriteLine();
    }

    /// <summary>HiGHS gets our extensive form as a file, and the same gap. Writing the file is not counted.</summary>
    private static (double Cost, double Bound, Timing Time) ByHighs(UnitCommitmentStudy study)
    {
        var system = new PowerSystem(study, ScenarioTree.Chain(study.DemandMw.Count));
        var model = new ExtensiveForm(system, null, false, default).Model;
        var file = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.mps");
        using (var writer = Solver.CreateSolver("SCIP"))
        {
            model.Load(writer, default);
            File.WriteAllText(file, writer.ExportModelAsMpsFormat(fixed_format: false, obfuscated: true));
        }

        var stop = Timing.Start();
        var (cost, bound) = Highs.Solve(file, DefaultGap, PeerSeconds);
        var time = stop();
        File.Delete(file);
        return (cost / model.CostScale, bound / model.CostScale, time);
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
