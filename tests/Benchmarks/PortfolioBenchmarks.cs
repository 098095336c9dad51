using System.Diagnostics;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Benchmarks;

internal static class PortfolioBenchmarks
{
    private const int StudyCount = 5;

    /// <summary>Twenty European countries, from daily series to the checked mix. Run it alone for its memory.</summary>
    public static async Task DailyAsync(Product product)
    {
        var study = await StudyFile.ReadAsync(Repository.PathOf("tests/RealData/europe-portfolio.json"), default);
        var asked = study.Portfolio;
        (asked.Coverage, asked.SimulationPathCount) = (Coverage.Daily, 1000);
        asked.DemandShare = Math.Round(0.9 * (await product.SolveAsync(study)).Portfolio.MaxDemandShare, 2);

        MarkdownTable.Head("Study", "Time", "CPU time", "Computed risk", "Simulated risk");
        await RowAsync("1,000 simulated years");
        asked.ClearSimulationPathCount();
        await RowAsync("100,000 simulated years");
        asked.Sweep = new();
        await RowAsync("The same with 20 points of the frontier");

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"\n{asked.Assets.Count} assets cover {asked.DemandShare:P0} of demand on 365 days.");
        Console.WriteLine($"Peak memory of the process with all services: {process.PeakWorkingSet64 / 1e6:F0} MB");

        async Task RowAsync(string name)
        {
            var (results, seconds) = await product.TimeAsync([study, study, study]);
            var (mix, before) = (results[0].Portfolio, Environment.CpuUsage.TotalTime);
            await product.SolveAsync(study);
            MarkdownTable.Row(
                name,
                $"{seconds:F2} s",
                $"{(Environment.CpuUsage.TotalTime - before).TotalSeconds:F2} s",
                $"{mix.ShortfallProbability:F5} ± {mix.ShortfallProbabilityErrorBound:F5}",
                $"{1 - mix.SimulatedReliability:F5}");
        }
    }

    /// <summary>The peer only solves, so the product is timed with its usual simulation and its least.</summary>
    public static async Task AnnualAgainstPeerAsync(Product product)
    {
        MarkdownTable.Head(
            "Assets", "Time", "With 1,000 simulated years", "Peer's time", "Speed-ups", "Variance against the peer's");
        foreach (var assetCount in new[] { 8, 20, 60, 200 })
        {
            var studies = Enumerable.Range(0, StudyCount).Select(seed => Seeded(assetCount, seed)).ToList();
            var peers = (await Peer.SolveAsync(warmUp: Seeded(8, 0), studies)).ConvertAll(one => one.Portfolio);
            var (results, usual) = await product.TimeAsync(studies);
            studies.ForEach(study => study.Portfolio.SimulationPathCount = 1000);
            var (_, least) = await product.TimeAsync(studies);
            var peer = peers.Select(one => one.Report.Seconds).Order().ElementAt(StudyCount / 2);
            var differences = results.Zip(
                peers, (ours, theirs) => (ours.Portfolio.ProductionVariance / theirs.ProductionVariance) - 1);
            MarkdownTable.Row(
                $"{assetCount}",
                $"{1000 * usual:F1} ms",
                $"{1000 * least:F1} ms",
                $"{1000 * peer:F1} ms",
                $"{peer / usual:F1}×, {peer / least:F1}×",
                $"{differences.MaxBy(Math.Abs):+0e0;-0e0}");
        }
    }

    /// <summary>Invented wind and solar sites along a line, alike where they are near. The promise binds.</summary>
    private static Study Seeded(int assetCount, int seed)
    {
        var random = new Random(seed);
        double[] mean = [.. Enumerable.Range(0, assetCount).Select(Factor), 750];
        var places = Array.ConvertAll(mean, _ => ContinuousUniform.Sample(random, 0, 5));
        var deviations = mean.Select((size, i) => size * (i == assetCount ? 0.02 : i % 2 == 0 ? 0.08 : 0.04)).ToList();
        var covariance = CreateMatrix.Dense(assetCount + 1, assetCount + 1, (i, j) => deviations[i] * deviations[j]
            * (i == j ? 1 : (i % 2 == j % 2 ? 0.8 : -0.2) * Math.Exp(-Math.Abs(places[i] - places[j]))));
        return new Study
        {
            Portfolio = new()
            {
                Assets = { mean.Skip(1).Select(_ => new PortfolioAsset { MaxCapacityMw = 9000.0 / assetCount }) },
                TotalCapacityMw = 3000,
                ShortfallRisk = 0.05,
                Distribution = new() { Mean = { mean }, Dense = new() { Values = { covariance.ToRowMajorArray() } } },
            },
        };

        double Factor(int i) => (i % 2 == 0 ? 0.34 : 0.14) * ContinuousUniform.Sample(random, 0.75, 1.25);
    }
}
