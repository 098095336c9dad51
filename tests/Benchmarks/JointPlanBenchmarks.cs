using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Tests.Chance;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Benchmarks;

/// <summary>Joint plans against Bonferroni's. A time is the CPU time of both plans and their checks.</summary>
internal static class JointPlanBenchmarks
{
    // Two plans that are the same may differ by this share.
    private const double Rounding = 1e-9;

    public static async Task SeededAsync(Product product)
    {
        var seeds = Enumerable.Range(0, SeededStudies.SeedCount).ToList();
        MarkdownTable.Head(
            "Studies", "Failed", "Converged", "Worse than Bonferroni", "Median saving", "Least saving", "Most saving",
            "Median CPU time", "Most CPU time");
        await SummariseAsync(product, "hedging", seeds.Select(seed =>
            new Study { SupplyHedging = new SeededStudies(seed).Hedging() }));
        await SummariseAsync(product, "valleys", seeds.Select(seed =>
            new Study { HydroValley = new SeededStudies(seed).Valley() }));
    }

    /// <summary>A week of hours with ten random reservoirs. The memory is the process's peak so far.</summary>
    public static async Task ValleyWeekAsync(Product product)
    {
        MarkdownTable.Head("Seed", "Converged", "Saving", "CPU time", "Memory");
        for (var seed = 0; seed < 3; seed++)
        {
            var week = new SeededStudies(seed) { PeriodCount = 168, PeriodHours = 1, ReservoirCount = 10 };
            var run = await SolveAsync(product, new Study { HydroValley = week.Valley() });
            using var process = Process.GetCurrentProcess();
            var memory = $"{process.PeakWorkingSet64 >> 20} MB";
            MarkdownTable.Row($"{seed}", $"{run.Converged}", Percent(run.Saving), Time(run.Seconds), memory);
        }
    }

    private static async Task SummariseAsync(Product product, string kind, IEnumerable<Study> studies)
    {
        var runs = new List<JointRun>();
        var failedCount = 0;
        foreach (var (seed, study) in studies.Index())
        {
            try
            {
                runs.Add(await SolveAsync(product, study));
            }
            catch (RpcException failure)
            {
                Console.Error.WriteLine($"Seed {seed} of the {kind} failed: {failure.Status}");
                failedCount++;
            }
        }

        var savings = runs.Select(run => run.Saving).Order().ToList();
        var seconds = runs.Select(run => run.Seconds).Order().ToList();
        MarkdownTable.Row(
            $"{runs.Count + failedCount} {kind}",
            $"{failedCount}",
            $"{runs.Count(run => run.Converged)}",
            $"{savings.Count(saving => !(saving >= -Rounding))}",
            Percent(savings[savings.Count / 2]),
            Percent(savings[0]),
            Percent(savings[^1]),
            Time(seconds[seconds.Count / 2]),
            Time(seconds[^1]));
    }

    private static async Task<JointRun> SolveAsync(Product product, Study study)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = await product.SolveAsync(study);
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        var outcomes = result.SupplyHedging?.Comparison ?? result.HydroValley.Comparison;

        // A study without both plans has no saving, and counts as worse.
        var hasPlans = outcomes is [{ SimulatedReliability: > 0 }, { SimulatedReliability: > 0 }];
        var excess = hasPlans
            ? (outcomes[0].Objective - outcomes[1].Objective) / Math.Abs(outcomes[1].Objective)
            : double.NaN;
        var converged = outcomes is [{ Termination: Termination.Optimal or Termination.LocallyOptimal }, ..];
        return new JointRun(result.HydroValley is null ? -excess : excess, converged, seconds);
    }

    private static string Percent(double share) => $"{(100 * Math.Round(share, 9)) + 0.0:F2}%";

    private static string Time(double seconds) => $"{seconds:F1} s";

    private sealed record JointRun(double Saving, bool Converged, double Seconds);
}
