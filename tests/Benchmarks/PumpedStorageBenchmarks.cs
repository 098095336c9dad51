using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;
using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.MPSolverParameters;

namespace EnergyMesh.Benchmarks;

internal static class PumpedStorageBenchmarks
{
    private const int Repeats = 21;
    private const int LimitSeconds = 20;

    private static readonly (string Name, string Solver, LpAlgorithmValues? Algorithm)[] Programs =
    [
        ("GLOP, primal", "GLOP", LpAlgorithmValues.PRIMAL),
        ("GLOP, dual", "GLOP", LpAlgorithmValues.DUAL),
        ("CLP, primal", "CLP", LpAlgorithmValues.PRIMAL),
        ("CLP, dual", "CLP", LpAlgorithmValues.DUAL),
        ("CLP, barrier", "CLP", LpAlgorithmValues.BARRIER),
        ("HiGHS", "HIGHS_LP", null),
        ("PDLP", "PDLP", null),
    ];

    /// <summary>The memory comes first, because a process remembers only its highest.</summary>
    public static async Task RunAsync(Product product)
    {
        await product.SolveAsync(Binary(200_000, 19));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"Peak memory of the process with all services, after 200,000 scenarios of 19 stages: "
            + $"{process.PeakWorkingSet64 / 1e6:F0} MB\n");
        await AgainstProgramsAsync(product, Binary(16_384, 15));
        Console.WriteLine();
        await ScalingAsync(product, [(20_000, 19), (200_000, 19), (100_000, 21), (999_990, 21)]);
    }

    // A program's time is that of its solver alone, without building the model or reading the answer.
    private static async Task AgainstProgramsAsync(Product product, Study study)
    {
        var asked = study.PumpedStorage;
        var (results, roundTrip) = await product.TimeAsync([.. Enumerable.Repeat(study, Repeats)]);
        var (whole, profit) = (ServiceSeconds(results), results[0].PumpedStorage.ExpectedProfit);
        var weights = Weights(asked);
        var passes = Enumerable.Range(0, 200).Select(_ => TimePass(asked, weights)).ToList();
        var (pass, passCpu) = (Median(passes.Select(one => one.Seconds)), passes.Average(one => one.CpuSeconds));
        var byDescent = study.Clone();
        byDescent.PumpedStorage.Method = StorageMethod.Descent;
        var descents = (await product.TimeAsync([byDescent, byDescent, byDescent])).Results;

        MarkdownTable.Head($"{asked.PricePerMwh.Count:N0} nodes", "Time", "CPU", "÷ pass", "÷ service", "Profit");
        Row("Backward pass, with the check of the tree", pass, profit, passCpu);
        Row("The service: also marginal values, perfect information and audit", whole, profit, EngineCpu(asked));
        Row("The service, from request to result through Runs", roundTrip, profit);
        Row("The service, by descent", ServiceSeconds(descents), descents[0].PumpedStorage.ExpectedProfit);
        foreach (var (name, solver, algorithm) in Programs)
        {
            var (time, optimum) = TimeProgram(asked, solver, algorithm);
            Row(name, time.Seconds, optimum, time.CpuSeconds);
        }

        var peer = (await Peer.SolveAsync(warmUp: Binary(16, 5), study)).PumpedStorage;
        Row("Peer (SciPy's HiGHS), with building its matrix in Python", peer.Report.Seconds, peer.ExpectedProfit);

        void Row(string name, double seconds, double? optimum, double? cpuSeconds = null) => MarkdownTable.Row(
            name,
            $"{1000 * seconds:N1} ms",
            cpuSeconds is null ? "" : $"{1000 * cpuSeconds:N1} ms",
            $"{seconds / pass:N1}",
            $"{seconds / whole:N1}",
            optimum is null ? "no optimum" : $"{optimum:F6}");
    }

    // One study at a time, so that no size pays for collecting a heap that holds the others.
    private static async Task ScalingAsync(Product product, (int Scenarios, int Stages)[] sizes)
    {
        MarkdownTable.Head("Nodes", "Service", "A node", "CPU", "From request to result");
        foreach (var study in sizes.Select(size => Binary(size.Scenarios, size.Stages)))
        {
            var (results, roundTrip) = await product.TimeAsync([.. Enumerable.Repeat(study, 7)]);
            var (count, seconds) = (study.PumpedStorage.PricePerMwh.Count, ServiceSeconds(results));
            MarkdownTable.Row(
                $"{count:N0}",
                $"{1000 * seconds:N1} ms",
                $"{1e9 * seconds / count:F0} ns",
                $"{1000 * EngineCpu(study.PumpedStorage):N1} ms",
                $"{1000 * roundTrip:N0} ms");
        }
    }

    // The mean over about ten million nodes, on all threads and with the collections that fall in between.
    private static double EngineCpu(PumpedStorageStudy study) => Enumerable
        .Range(0, 10_000_000 / study.PricePerMwh.Count)
        .Average(_ => Time(() => PumpedStoragePlanner.Plan(study, new Progress<Progress>(), default)).CpuSeconds);

    // As the service runs it, with memory from the pool.
    private static Timing TimePass(PumpedStorageStudy study, double[] weights)
    {
        return Time(() =>
        {
            using var scratch = new Scratch(weights.Length);
            var tree = ScenarioTree.From(study.Tree, scratch);
            var reservoir = new Reservoir(study.Plant, study.PeriodHours, tree.PeriodCount);
            new BackwardPass(tree, reservoir, new StorageSchedule(scratch.Rent<double>)).Solve(weights);
        });
    }

    private static (Timing Time, double? Optimum) TimeProgram(
        PumpedStorageStudy study, string solver, LpAlgorithmValues? algorithm)
    {
        var tree = ScenarioTree.From(study.Tree);
        using var program = new ExtensiveForm(tree, study.Plant, study.PeriodHours, Weights(study), solver);
        using var parameters = new MPSolverParameters();
        if (algorithm is { } chosen)
        {
            parameters.SetIntegerParam(IntegerParam.LP_ALGORITHM, (int)chosen);
        }

        program.Solver.SetSolverSpecificParametersAsString(solver == "HIGHS_LP" ? "output_flag=false" : "");
        program.Solver.SetTimeLimit(1000 * LimitSeconds);
        var status = Solver.ResultStatus.NOT_SOLVED;
        var time = Time(() => status = program.Solver.Solve(parameters));
        return (time, status == Solver.ResultStatus.OPTIMAL ? program.Profit : null);
    }

    private static Timing Time(Action work)
    {
        var (cpu, started) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        work();
        return new(Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
    }

    private static double[] Weights(PumpedStorageStudy study) =>
        [.. study.PricePerMwh.Zip(study.Tree.Probability, (price, probability) => price * probability)];

    private static double ServiceSeconds(List<StudyResult> results) =>
        Median(results.Select(result => result.PumpedStorage.Report.Seconds));

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    /// <summary>A binary tree cut to so many scenarios, as in the paper, with random prices and chances.</summary>
    private static Study Binary(int scenarios, int stages)
    {
        var (random, tree) = (new Random(1), new Tree { Parent = { -1 }, Probability = { 1 } });
        var first = 0;
        for (var stage = 1; stage < stages; stage++)
        {
            var (end, width) = (tree.Parent.Count, ((scenarios - 1) >> (stages - 1 - stage)) + 1);
            for (var node = first; node < end; node++)
            {
                var share = 0.3 + (0.4 * random.NextDouble());
                double[] shares = tree.Parent.Count + 1 < end + width ? [share, 1 - share] : [1];
                tree.Parent.Add(shares.Select(_ => node));
                tree.Probability.Add(Array.ConvertAll(shares, part => part * tree.Probability[node]));
            }

            first = end;
        }

        var plant = new StoragePlant
        {
            MaxGenerationMw = 100,
            MaxPumpingMw = 90,
            Efficiency = 0.75,
            CapacityMwh = 500,
            InitialMwh = 250,
            FinalMwh = 250,
        };
        var prices = tree.Parent.Select(_ => Math.Round(20 + (80 * random.NextDouble()), 2));
        var study = new PumpedStorageStudy { PeriodHours = 1, Tree = tree, PricePerMwh = { prices }, Plant = plant };
        return new Study { PumpedStorage = study };
    }

    private readonly record struct Timing(double Seconds, double CpuSeconds);
}
