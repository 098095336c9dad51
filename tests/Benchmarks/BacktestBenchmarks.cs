using System.Diagnostics;
using EnergyMesh.Control.V1;

namespace EnergyMesh.Benchmarks;

internal static class BacktestBenchmarks
{
    public static async Task RunAsync(Product product)
    {
        var result = (await product.SolveAsync(await UliegeDays.BacktestAsync())).FirmingBacktest;
        var subsets = Subsets([.. result.Days]);
        var hindsight = Sums([.. result.Days.Select(day => day.HindsightProfit)]);
        var named = result.Strategies
            .Select(own => (own.Name, Sums: Sums([.. own.Daily.Select(day => day.Profit)])))
            .ToList();
        var grid = Best(result.Grid.Select(cell => Sums(cell.DailyProfits)));
        var byOrigin = named.ToLookup(own => own.Name.StartsWith("paper-", StringComparison.Ordinal), own => own.Sums);
        var gains = Best(byOrigin[false]).Zip(Best([.. byOrigin[true], grid]), (ours, paper) => (ours / paper) - 1);

        MarkdownTable.Head(["Strategy", .. subsets.Select(days => $"{days.Count} days")]);
        Row("Hindsight", hindsight);
        named.ForEach(own => Row($"`{own.Name}`", own.Sums));
        Row("The best cell of the paper's grid", grid);
        MarkdownTable.Row(["Our best over the paper's best", .. gains.Select(gain => $"{100 * gain:+0.0;-0.0}%")]);

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"\nTime: {result.Report.Seconds:F0} s. Peak memory: {process.PeakWorkingSet64 / 1e6:F0} MB");

        double[] Sums(IReadOnlyList<double> daily) => [.. subsets.Select(days => days.Sum(day => daily[day]))];

        void Row(string name, double[] sums) =>
            MarkdownTable.Row([name, .. sums.Zip(hindsight, (sum, most) => $"{sum:F2} ({100 * sum / most:F1}%)")]);
    }

    /// <summary>All days, those on which no setting was chosen, and the paper's test days.</summary>
    private static List<int>[] Subsets(List<BacktestDay> days)
    {
        var all = Enumerable.Range(0, days.Count).ToList();
        return [all, all.FindAll(day => day % 3 == 2 || IsTestDay(day)), all.FindAll(IsTestDay)];

        bool IsTestDay(int day) => UliegeDays.TestDates.Contains(days[day].Date);
    }

    private static double[] Best(IEnumerable<double[]> rows) => rows.Aggregate((a, b) => [.. a.Zip(b, Math.Max)]);
}
