using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// Wind as a standard Gaussian Markov chain, and the power that each value of it gives. A period's <em>need</em> is
/// the value that the chain must reach for wind to cover what support leaves of demand. Plans are searched in needs,
/// because a need's derivative in the support is infinite where support meets demand.
/// </summary>
internal abstract class WindModel(HydroWindStudy study)
{
    // The chain falls lower with a probability below the rounding of 1.
    private const double LowestNeed = -8.3;

    public int PeriodCount { get; } = study.PricePerMwh.Count;

    /// <summary>The correlation of each period with the next.</summary>
    public abstract double[] Correlations { get; }

    /// <summary>The values at which wind stops, if paths that fall below them are left out, as in (22).</summary>
    public abstract double[]? Calm { get; }

    protected HydroWindStudy Study { get; } = study;

    public static WindModel Of(HydroWindStudy study) =>
        study.Wind.Speed is null ? new GaussianPowerWind(study) : new CubicSpeedWind(study);

    /// <summary>The power at a value of the chain, and its derivative.</summary>
    public abstract (double Mw, double Slope) Power(int t, double value);

    /// <summary>The needs that the turbine and the wind farm allow, (28) and (29). Empty if there are none.</summary>
    public Limits NeedLimits(int t)
    {
        var (leastPower, mostPower) = PowerLimits(t);
        var lowest = Need(t, Math.Max(leastPower, Study.DemandMw[t] - Study.Hydro.MaxPowerMw));
        var highest = Need(t, mostPower);
        return new Limits(Math.Max(lowest, Math.Min(LowestNeed, highest)), highest);
    }

    public double[] Needs(double[] support) => [.. support.Select((mw, t) => Need(t, Study.DemandMw[t] - mw))];

    /// <summary>The support that goes with these needs, rounded up so that its needs are no higher.</summary>
    public double[] Support(ReadOnlySpan<double> needs)
    {
        var support = new double[PeriodCount];
        for (var t = 0; t < PeriodCount; t++)
        {
            var demand = Study.DemandMw[t];
            var most = Math.Min(Study.Hydro.MaxPowerMw, demand - PowerLimits(t).Lower);
            var rest = demand - Power(t, needs[t]).Mw;
            support[t] = rest < 1e-12 * demand ? 0 : Math.Min(rest + (1e-14 * demand), most);
        }

        return support;
    }

    public GaussianDistribution Chain() => new()
    {
        Mean = { new double[PeriodCount] },
        Markov = new MarkovCovariance
        {
            StandardDeviations = { Enumerable.Repeat(1.0, PeriodCount) },
            Correlations = { Correlations },
        },
    };

    /// <summary>The wind power that a plan may count on.</summary>
    protected abstract Limits PowerLimits(int t);

    /// <summary>The least value of the chain that gives this power. Infinite if none does.</summary>
    protected abstract double Need(int t, double mw);
}
