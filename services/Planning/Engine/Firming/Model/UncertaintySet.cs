using EnergyMesh.Firming;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>The paths of (11): the median, except in at most <c>Budget</c> periods, where they are low.</summary>
internal sealed record UncertaintySet(double[] MedianKw, double[] LowKw, int Budget)
{
    /// <summary>The periods in which being low makes a difference.</summary>
    public IEnumerable<int> UncertainPeriods => Enumerable.Range(0, MedianKw.Length).Where(t => LowKw[t] < MedianKw[t]);

    public static UncertaintySet Only(double[] path) => new(path, path, 0);

    /// <summary>The path that is low in as many of these periods as the budget allows, from the first on.</summary>
    public double[] Path(IEnumerable<int> lowPeriods)
    {
        double[] path = [.. MedianKw];
        foreach (var t in lowPeriods.Take(Budget))
        {
            path[t] = LowKw[t];
        }

        return path;
    }

    /// <summary>The path that is low where that loses the most.</summary>
    public double[] PathByLoss(Func<int, double> loss) => Path(UncertainPeriods.OrderByDescending(loss));

    /// <summary>The path on which the battery can take in the least.</summary>
    public double[] LeastCharging(Store store) =>
        PathByLoss(t => Math.Min(store.MaxChargeKw, MedianKw[t]) - Math.Min(store.MaxChargeKw, LowKw[t]));
}
