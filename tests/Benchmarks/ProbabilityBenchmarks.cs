using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Benchmarks;

internal static class ProbabilityBenchmarks
{
    public static async Task AgainstPeerAsync(Product product)
    {
        MarkdownTable.Head("Dimensions", "Time", "Peer's time", "Speed-up", "Worst error", "Peer's error", "Recursion");
        foreach (var size in new[] { 48, 96 })
        {
            var seeds = Enumerable.Range(1, 9).Select(seed => Chain(size, Method.Genz, (uint)seed)).ToList();
            var (results, seconds) = await product.TimeAsync(seeds);
            var exactStudy = Chain(size, Method.Markov, 1);
            exactStudy.RectangleProbability.ClearAbsoluteTolerance();
            var (exact, exactSeconds) = await product.TimeAsync([.. Enumerable.Repeat(exactStudy, 9)]);
            var peer = await Peer.SolveAsync(warmUp: Chain(4, Method.Genz, 1), seeds[0]);
            var peerSeconds = peer.RectangleProbability.Report.Seconds;
            MarkdownTable.Row(
                $"{size}",
                $"{seconds:F3} s",
                $"{peerSeconds:F1} s",
                $"{peerSeconds / seconds:F0}×",
                $"{results.Max(Error):0.0e0}",
                $"{Error(peer):0.0e0}",
                $"{1000 * exactSeconds:F1} ms");

            double Error(StudyResult result) =>
                Math.Abs(result.RectangleProbability.Probability - exact[0].RectangleProbability.Probability);
        }
    }

    /// <summary>A standard AR(1) chain with correlation 0.96, given as a dense matrix, stays above -1.5.</summary>
    private static Study Chain(int size, Method method, uint seed)
    {
        var lags = Enumerable.Range(0, size * size).Select(entry => Math.Abs((entry / size) - (entry % size)));
        var covariance = lags.Select(lag => Math.Pow(0.96, lag));
        return new Study
        {
            RectangleProbability = new RectangleProbabilityStudy
            {
                Distribution = new() { Mean = { new double[size] }, Dense = new() { Values = { covariance } } },
                Lower = { Enumerable.Repeat(-1.5, size) },
                Method = method,
                AbsoluteTolerance = 1e-4,
                Seed = seed,
            },
        };
    }
}
