using System.Diagnostics;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// Every time is that of one library call. The peers use one thread, so speed-ups are those of one of ours.
/// </summary>
internal static class ProbabilityBenchmarks
{
    private const int SeedCount = 9;

    private static readonly int[] Dimensions = [10, 50, 100, 200];

    private static Study WarmUpStudy => RectangleCase.Factor(4).ToStudy();

    public static async Task AgainstPeersAsync()
    {
        RectangleCase[] cases = [.. Dimensions.SelectMany(RectangleCase.Families)];
        WarmUp(() => cases[0].Solve(cases[0].Options));
        MarkdownTable.Head(
            "Family", "n", "Tolerance", "P", "One thread", "Two threads", "mvtnorm", "SciPy",
            "Over mvtnorm", "Over SciPy", "Two threads over mvtnorm",
            "Worst error", "mvtnorm's", "SciPy's");
        var ratios = new List<double[]>();
        foreach (var each in cases)
        {
            var reference = each.Reference(each);
            var (seconds, error) = Measure(each, each.Options, reference);
            var (serial, _) = Measure(each, each.Options with { MaxThreadCount = 1 }, reference);
            var r = (await Peer.SolveAsync(WarmUpStudy, each.ToStudy())).RectangleProbability;
            var sciPy = (await Peer.SolveWithSciPyAsync(WarmUpStudy, [each.ToStudy()]))[0].RectangleProbability;
            ratios.Add([r.Report.Seconds / serial, sciPy.Report.Seconds / serial, r.Report.Seconds / seconds]);
            MarkdownTable.Row(
            [
                each.Family, $"{each.Dimension}", $"{each.Tolerance:0.0e0}", $"{reference:F3}",
                $"{1000 * serial:F1} ms", $"{1000 * seconds:F1} ms",
                $"{r.Report.Seconds:F2} s", $"{sciPy.Report.Seconds:F2} s",
                .. ratios[^1].Select(ratio => $"{ratio:F0}×"),
                $"{error:0.0e0}",
                $"{Math.Abs(r.Probability - reference):0.0e0}",
                $"{Math.Abs(sciPy.Probability - reference):0.0e0}",
            ]);
        }

        Console.WriteLine();
        MarkdownTable.Head("Over all cases", "Over mvtnorm", "Over SciPy", "Two threads over mvtnorm");
        Summarise("Geometric mean", column => Math.Exp(column.Average(Math.Log)));
        Summarise("Least", column => column.Min());

        void Summarise(string name, Func<IEnumerable<double>, double> summary) => MarkdownTable.Row(
            [name, .. Enumerable.Range(0, 3).Select(column => $"{summary(ratios.Select(row => row[column])):F0}×")]);
    }

    /// <summary>This is the most that mvtnorm takes. SciPy's routine stops at 500.</summary>
    public static async Task ThousandAsync()
    {
        MarkdownTable.Head(
            "Family", "Tolerance", "P", "One thread", "Two threads", "mvtnorm", "Over mvtnorm",
            "Worst error", "mvtnorm's");
        foreach (var each in RectangleCase.Families(1000))
        {
            var reference = each.Reference(each);
            WarmUp(() => each.Solve(each.Options));
            var (seconds, error) = Measure(each, each.Options, reference);
            var (serial, _) = Measure(each, each.Options with { MaxThreadCount = 1 }, reference);
            var r = (await Peer.SolveAsync(WarmUpStudy, each.ToStudy())).RectangleProbability;
            MarkdownTable.Row(
                each.Family, $"{each.Tolerance:0.0e0}", $"{reference:F3}", $"{serial:F2} s", $"{seconds:F2} s",
                $"{r.Report.Seconds:F1} s", $"{r.Report.Seconds / serial:F0}×",
                $"{error:0.0e0}", $"{Math.Abs(r.Probability - reference):0.0e0}");
        }
    }

    /// <summary>The peak is that of the whole process, caller and services together, so this must run first.</summary>
    public static async Task MemoryAsync(Product product)
    {
        var study = await Task.Run(() => (RectangleCase.Factor(2000) with { Tolerance = 2e-3 }).ToStudy());
        study.RectangleProbability.Gradient = true;

        // The matrix that the study was copied from is no part of the run.
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var clock = Stopwatch.StartNew();
        var result = (await product.SolveAsync(study)).RectangleProbability;
        using var process = Process.GetCurrentProcess();
        MarkdownTable.Head("Dense dimensions, with gradient", "Error bound", "Time", "Peak memory");
        MarkdownTable.Row(
            "2,000", $"{result.ErrorBound:0.0e0}", $"{clock.Elapsed.TotalSeconds:F1} s",
            $"{process.PeakWorkingSet64 / 1e6:F0} MB");
    }

    public static Task MarkovScalingAsync()
    {
        WarmUp(() => Recursion(192));
        MarkdownTable.Head("Periods", "Value and gradient", "For each period");
        foreach (var periods in new[] { 48, 192, 768, 3072, 12_288, 49_152 })
        {
            var seconds = MedianSeconds(_ => Recursion(periods));
            MarkdownTable.Row($"{periods:N0}", $"{1000 * seconds:F2} ms", $"{1e6 * seconds / periods:F1} µs");
        }

        return Task.CompletedTask;
    }

    public static async Task MarkovAgainstPeerAsync()
    {
        const int Periods = 192;
        WarmUp(() => Recursion(Periods));
        var (exact, seconds) = (Recursion(Periods), MedianSeconds(_ => Recursion(Periods)));
        var matrix = RectangleCase.Square(Periods, (i, j) => Math.Pow(0.96, i - j));
        var dense = new RectangleCase("autoregressive", matrix, [.. Enumerable.Repeat(1.5, Periods)])
        {
            Tolerance = 1e-4,
            Reference = _ => exact.Value,
        };
        var r = (await Peer.SolveAsync(WarmUpStudy, dense.ToStudy())).RectangleProbability;
        MarkdownTable.Head("Periods", "Value and gradient", "Bound", "mvtnorm's value", "Its error", "Speed-up");
        MarkdownTable.Row(
            $"{Periods}", $"{1000 * seconds:F2} ms", $"{exact.ErrorBound:0.0e0}", $"{r.Report.Seconds:F0} s",
            $"{Math.Abs(r.Probability - exact.Value):0.0e0}", $"{r.Report.Seconds / seconds:N0}×");
    }

    /// <summary>Lets the runtime compile and optimise, as it has in a service that is running.</summary>
    public static void WarmUp(Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
        {
            work();
        }
    }

    /// <summary>The median over the seeds.</summary>
    public static double MedianSeconds(Action<uint> work) => Enumerable.Range(1, SeedCount).Select(seed =>
    {
        var start = Stopwatch.GetTimestamp();
        work((uint)seed);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }).Order().ElementAt(SeedCount / 2);

    /// <summary>A standard AR(1) chain with the correlation 0.96 stays below 1.5, to full accuracy.</summary>
    private static RectangleProbability Recursion(int periods) => Gaussian.Autoregressive(new double[periods], 1, 0.96)
        .Probability([], [.. Enumerable.Repeat(1.5, periods)], new() { Gradient = true });

    private static (double Seconds, double WorstError) Measure(
        RectangleCase each,
        RectangleOptions options,
        double reference)
    {
        var errors = new List<double>();
        var seconds = MedianSeconds(seed =>
        {
            var result = each.Solve(options with { Seed = seed });
            errors.Add(result.Converged
                ? Math.Abs(result.Value - reference)
                : throw new InvalidOperationException($"{each.Family}, {each.Dimension}: the tolerance was not met."));
        });
        return (seconds, errors.Max());
    }
}
