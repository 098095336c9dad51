using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Benchmarks;

internal static class ChanceBenchmarks
{
    private const double Gap = 1e-3;
    private static readonly TimeSpan PeerLimit = TimeSpan.FromSeconds(40);

    public static async Task RunAsync(Product product)
    {
        await ValleyAsync(product);
        Console.WriteLine();
        await HydroWindAsync(product);
    }

    /// <summary>All get the linear model ready made. Only ours also simulates its plan.</summary>
    private static async Task ValleyAsync(Product product)
    {
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/hydro-valley.json")));
        study.HydroValley.Options = new ChanceOptions { RelativeGap = Gap };
        var general = ValleyPlanner.GeneralStudy(study.HydroValley);
        Study[] studies = [.. Enumerable.Repeat(new Study { ChanceConstrained = general }, 21)];

        // The peers warm up for seconds, and a few short solves would not bring the compiler to the same point.
        await product.TimeAsync(studies);
        var (results, seconds) = await product.TimeAsync(studies);
        var ours = results[0].ChanceConstrained;
        MarkdownTable.Head("Method", "Iterations", "Profit", "Gap", "Time", "As a multiple");
        Print("Level bundle", ours.Report.IterationCount, ours.Objective, ours.Bound, seconds);
        await PeerAsync("The paper's cutting planes, with shortcuts", takesShortcuts: true);
        await PeerAsync("The same, without them", takesShortcuts: false);

        void Print(string name, int iterations, double profit, double bound, double time) => MarkdownTable.Row(
            name,
            $"{iterations}",
            $"{profit:N0}",
            Percent((bound - profit) / profit),
            $"{time:F3} s",
            $"{time / seconds:F1}×");

        // The first run warms up, unless it is so long that warming up does not matter.
        async Task PeerAsync(string name, bool takesShortcuts)
        {
            for (var run = 0; ; run++)
            {
                var clock = Stopwatch.StartNew();
                var probability = new PaperProbability(general, product.Probability, Gap)
                {
                    Negligible = takesShortcuts ? 1e-3 : 0,
                };
                using var peer = new PaperCuttingPlanes(general, probability, takesShortcuts);
                var (profit, bound) = await peer.SolveAsync(Gap, PeerLimit);
                if (run > 0 || clock.Elapsed > PeerLimit / 4)
                {
                    var label = $"{name} ({probability.CallCount} probabilities)";
                    Print(label, peer.IterationCount, profit, bound, clock.Elapsed.TotalSeconds);
                    return;
                }
            }
        }
    }

    private static async Task HydroWindAsync(Product product)
    {
        MarkdownTable.Head("Periods", "Profit", "Bound", "Gap", "Time");
        foreach (var periodCount in HydroWindBenchmarks.PeriodCounts)
        {
            var study = HydroWindBenchmarks.Example(periodCount, 0.8);
            study.HydroWind.Wind.GaussianPower = new GaussianWindPower
            {
                MeanMw = { Enumerable.Repeat(6.0, periodCount) },
                StandardDeviationMw = { Enumerable.Repeat(2.0, periodCount) },
                HourlyCorrelation = 0.96,
            };
            var (results, seconds) = await product.TimeAsync([.. Enumerable.Repeat(study, 5)]);
            var plan = results[0].HydroWind;
            MarkdownTable.Row(
                $"{periodCount}", $"{plan.Profit:F2}", $"{plan.Bound:F2}", Percent(plan.Gap), $"{seconds:F3} s");
        }
    }

    private static string Percent(double share) => $"{100 * share:F4}%";
}
