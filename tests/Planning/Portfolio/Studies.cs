using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Planning.Tests.Portfolio;

internal static class Studies
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static PortfolioStudy Example(string name = "portfolio")
    {
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf($"examples/{name}.json"))).Portfolio;
        study.Sweep = null;
        return study;
    }

    /// <summary>Assets without limits and a demand, with this mean and covariance, for a total of 100 MW.</summary>
    public static PortfolioStudy Of(double[] mean, double[] covariance, double risk) => new()
    {
        Assets = { mean.Skip(1).Select(_ => new PortfolioAsset()) },
        TotalCapacityMw = 100,
        ShortfallRisk = risk,
        Distribution = new() { Mean = { mean }, Dense = new() { Values = { covariance } } },
    };

    /// <summary>A calm asset, a persistent one, one that follows it, and a demand, over some days.</summary>
    public static PortfolioStudy Daily(int days, double risk, double demand) => new()
    {
        Assets = { new PortfolioAsset(), new PortfolioAsset(), new PortfolioAsset() },
        TotalCapacityMw = 100,
        ShortfallRisk = risk,
        Coverage = Coverage.Daily,
        Process = new()
        {
            Series =
            {
                Series(days, 0.2, 0.03, [0.5, -0.5]),
                Series(days, 0.45, 0.05, [0, 1]),
                Series(days, 0.4, 0.08, []),
                Series(days, demand, 1, []),
            },
            Coefficients =
            {
                new[] { 0.1, 0, 0, 0, 0, 0.7, 0, 0, 0, 0.3, 0.1, 0, 0, -0.1, 0, 0.5 },
                new[] { -0.1, 0, 0, 0, 0, 0.2, 0, 0, 0.1, 0, 0, 0, 0, 0, 0, 0.0 },
            },
            InnovationCovariance = { new[] { 1, -0.2, 0, 0.1, -0.2, 0.5, 0.1, 0, 0, 0.1, 1, -0.3, 0.1, 0, -0.3, 1 } },
        },
    };

    public static async Task<PortfolioResult> PlanAsync(
        this PlanningHost host, PortfolioStudy study, List<Progress>? progress = null)
    {
        using var call = host.Client.PlanPortfolio(new() { Study = study }, cancellationToken: Cancellation);
        var updates = await call.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);
        progress?.AddRange(updates.SkipLast(1).Select(update => update.Progress));
        return updates[^1].Result;
    }

    private static ProcessSeries Series(int days, double level, double scale, double[] last) => new()
    {
        Trend = { Enumerable.Range(0, days).Select(t => level * (1 + (0.05 * Math.Sin((t * 6.0 / days) + level)))) },
        Scale = { Enumerable.Range(0, days).Select(t => scale * (1 + (0.1 * Math.Cos(t * 6.0 / days)))) },
        LastResiduals = { last },
    };
}
