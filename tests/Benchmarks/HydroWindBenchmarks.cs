using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Benchmarks;

internal static class HydroWindBenchmarks
{
    public static readonly int[] PeriodCounts = [48, 96, 192];

    public static async Task AgainstPeerAsync(Product product)
    {
        MarkdownTable.Head("Periods", "Reliability", "Time", "Peer's time", "Speed-up", "Profit", "Peer's profit");
        foreach (var reliability in new[] { 0.7, 0.5 })
        {
            foreach (var periodCount in PeriodCounts)
            {
                var study = Example(periodCount, reliability);
                var (results, seconds) = await product.TimeAsync([.. Enumerable.Repeat(study, 5)]);
                var peer = (await Peer.SolveAsync(warmUp: Example(48, 0.3), study)).HydroWind;
                MarkdownTable.Row(
                    $"{periodCount}",
                    $"{reliability}",
                    $"{seconds:F3} s",
                    $"{peer.Report.Seconds:F1} s",
                    $"{peer.Report.Seconds / seconds:F0}×",
                    $"{results[0].HydroWind.Profit:F2}",
                    $"{peer.Profit:F2}");
            }
        }

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"\nPeak memory of the process with all services: {process.PeakWorkingSet64 / 1e6:F0} MB");
    }

    public static async Task GenzRouteAsync(Product product)
    {
        MarkdownTable.Head("Periods", "Accuracy level", "Time", "Reliability", "Profit", "Below the exact route");
        foreach (var periodCount in PeriodCounts)
        {
            var study = Example(periodCount, 0.7);
            var exact = (await product.SolveAsync(study)).HydroWind;
            foreach (var level in new[] { 0, 4, 6 })
            {
                (study.HydroWind.Method, study.HydroWind.AccuracyLevel) = (Method.Genz, level);
                var (results, seconds) = await product.TimeAsync([study]);
                var plan = results[0].HydroWind;
                MarkdownTable.Row(
                    $"{periodCount}",
                    $"{level}",
                    $"{seconds:F2} s",
                    $"{plan.Reliability:F4} ± {plan.ReliabilityErrorBound:F4}",
                    $"{plan.Profit:F2}",
                    $"{100 * (1 - (plan.Profit / exact.Profit)):F1}%");
            }
        }
    }

    /// <summary>The example, with each hour cut into equal periods.</summary>
    public static Study Example(int periodCount, double reliability)
    {
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/hydro-wind.json")));
        var (plant, perHour) = (study.HydroWind, periodCount / 48);
        (plant.Reliability, plant.PeriodHours) = (reliability, 1.0 / perHour);
        foreach (var series in new[] { plant.PricePerMwh, plant.DemandMw, plant.Hydro.InflowM3PerHour })
        {
            var hourly = series.ToList();
            series.Clear();
            series.Add(hourly.SelectMany(value => Enumerable.Repeat(value, perHour)));
        }

        return study;
    }
}
