namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Answers the questions about one promise. Each round optimises on a model of the surplus, and fits the model again at
/// the answer. Where the model is exact, one round is enough.
/// </summary>
internal sealed class MixSearch(Allocator allocator, RiskGauge gauge, Promise promise)
{
    private const int MaxRounds = 14;
    private const int MaxSteps = 40;
    private const double ProvenGap = 1e-7;

    // A sampled risk is rough on a small scale, so the search aims this much below it, and lower if it keeps missing.
    private const double Leeway = 1e-3;
    private const int RoundsAtLeeway = 6;

    private double[] firmest = allocator.Calmest.Shares;
    private double clustering = 1;

    /// <summary>The least variance that keeps the promise, or null if no mix was found that does.</summary>
    public Mix? Steadiest()
    {
        var shares = allocator.Calmest.Shares;
        if (RiskOf(shares) <= promise.Risk)
        {
            return Describe(shares, allocator.Calmest.Bound, isBinding: false);
        }

        var (best, wasOutOfReach) = (default(double[]), false);
        for (var round = 0; round < MaxRounds; round++)
        {
            var leeway = gauge.IsExact ? 0 : Leeway * Math.Pow(2, Math.Max(0, round - RoundsAtLeeway));
            var model = Fit(promise, Intensity.OfRisk(promise.Risk * (1 - leeway)), shares);
            var strongest = Firmest(model);
            if (strongest.Surplus < 0)
            {
                if (gauge.IsExact || wasOutOfReach)
                {
                    break;
                }

                (shares, wasOutOfReach) = (firmest, true);
                continue;
            }

            var before = allocator.VarianceOf(shares);
            (shares, var bound) = Frontier.Search(allocator, model, strongest);
            if (gauge.IsExact)
            {
                return Describe(shares, bound, isBinding: true);
            }

            var (risk, variance) = (RiskOf(shares), allocator.VarianceOf(shares));
            var hasSettled = Math.Abs(variance - before) <= (Leeway * variance) + allocator.NegligibleVariance;
            if (hasSettled && risk <= promise.Risk && risk >= promise.Risk * (1 - (3 * leeway)))
            {
                return Describe(shares, allocator.Calmest.Bound, isBinding: true);
            }

            best = risk <= promise.Risk && (best is null || variance < allocator.VarianceOf(best)) ? shares : best;
            wasOutOfReach = false;
        }

        // At the very edge of what can be reached, the leeway may be all that stands in the way.
        best ??= !gauge.IsExact && RiskOf(firmest) <= promise.Risk ? firmest : null;
        return best is null
            ? null
            : Describe(best, allocator.Calmest.Bound, isBinding: true) with { HasConverged = false };
    }

    /// <summary>
    /// The share of demand at which the firmest mix has no surplus left, by Newton's method: that surplus is concave in
    /// the share. Null if it does not fall.
    /// </summary>
    public double? LargestDemandShare()
    {
        var share = promise.DemandShare;
        var target = Intensity.OfRisk(promise.Risk * (gauge.IsExact ? 1 : 1 - Leeway));
        for (var step = 0; step < (gauge.IsExact ? MaxSteps : MaxRounds); step++)
        {
            var model = Fit(promise with { DemandShare = share }, target, firmest);
            var surplus = Firmest(model).Surplus;
            var fall = model.At(firmest).Gradient[^1] / promise.TotalMw;
            if (fall <= 0)
            {
                return null;
            }

            var next = Math.Max(0, share + (surplus / fall));
            (share, var hasSettled) = (next, Math.Abs(next - share) <= 10 * allocator.Tolerance * next);
            if (hasSettled)
            {
                break;
            }
        }

        return share;
    }

    /// <summary>Dinkelbach's method: the firmest mix at the risk of the last one is safer, until none is.</summary>
    public double HighestReliability()
    {
        // Below even odds more variance helps, and there are local optima. The firmest mix at even odds avoids most.
        double[][] starts = [firmest, Firmest(Fit(promise, Intensity.OfRisk(0.5), firmest)).Shares];
        firmest = starts.MinBy(IntensityOf)!;
        var least = IntensityOf(firmest);
        for (var step = 0; step < MaxSteps; step++)
        {
            var before = least;
            least = Math.Min(least, IntensityOf(Firmest(Fit(promise, least, firmest)).Shares));
            if (before - least <= 10 * allocator.Tolerance * before)
            {
                break;
            }
        }

        return least < Intensity.Most ? Math.Exp(-least) : 0;
    }

    private SurplusModel Fit(Promise asked, double intensity, double[] shares)
    {
        var model = gauge.ModelAt(asked, intensity, shares, clustering);
        clustering = model.Clustering;
        return model;
    }

    private Allocation Firmest(SurplusModel model)
    {
        var allocation = allocator.Firmest(model, firmest);
        firmest = allocation.Shares;
        return allocation;
    }

    private double IntensityOf(double[] shares) => gauge.IntensityOf(promise.Weights(shares)).Value;

    private double RiskOf(double[] shares) => Intensity.ToRisk(IntensityOf(shares));

    private Mix Describe(double[] shares, double bound, bool isBinding)
    {
        var (variance, size) = (allocator.VarianceOf(shares), promise.TotalMw * promise.TotalMw);
        var isProven = variance - bound <= (ProvenGap * variance) + (10 * allocator.NegligibleVariance);
        return new Mix(promise, allocator.CapacitiesOf(shares), size * variance, gauge.RiskOf(promise.Weights(shares)))
        {
            LeastVariance = size * Math.Min(variance, allocator.Calmest.Variance),
            LowerBound = size * Math.Clamp(bound, 0, variance),
            IsBinding = isBinding,
            HasConverged = isProven || (isBinding && !gauge.IsExact),
        };
    }
}
