using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Recomputes a mix, and weighs its simulation. A mix that fails is never returned.</summary>
internal static class PortfolioAudit
{
    private const double Tolerance = 1e-8;

    /// <exception cref="SolverException">A limit, the variance or the risk is wrong.</exception>
    public static void Check(PortfolioStudy study, Moments annual, Mix mix, int shortYears)
    {
        var (capacity, promise) = (mix.CapacityMw, mix.Promise);
        foreach (var (asset, built) in study.Assets.Zip(capacity))
        {
            Require(built >= asset.MinCapacityMw && built <= asset.MaxCapacityMw, $"{asset.Name} breaks a limit");
        }

        Require(Math.Abs(capacity.Sum() - promise.TotalMw) <= Tolerance * promise.TotalMw, "it misses the total");

        var (variance, size) = (0.0, 0.0);
        for (var i = 0; i < capacity.Length; i++)
        {
            for (var j = 0; j < capacity.Length; j++)
            {
                var term = capacity[i] * annual.Row(i)[j] * capacity[j];
                (variance, size) = (variance + term, size + Math.Abs(term));
            }
        }

        var floor = 1e-20 * promise.TotalMw * promise.TotalMw;
        Require(
            Math.Abs(Math.Max(0, variance) - mix.Variance) <= (Tolerance * size) + floor,
            $"its variance is {variance}, not {mix.Variance}");
        Require(mix.Risk.Value <= promise.Risk * (1 + 1e-4), $"its risk is {mix.Risk.Value}, above {promise.Risk}");

        // Five standard errors, and five years more for the sake of rare events.
        var (risk, years) = (mix.Risk.Value, study.SimulationPathCount);
        var allowed = (5 * Math.Sqrt(years * risk * (1 - risk))) + 5 + (2 * years * mix.Risk.Error);
        Require(
            Math.Abs(shortYears - (years * risk)) <= allowed,
            $"its risk was computed as {risk:G5}, but it falls short in {shortYears} of {years} simulated years");
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new SolverException($"The mix failed its check: {fault}.");
        }
    }
}
