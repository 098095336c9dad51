namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Minimises the variance subject to a surplus of at least 0, through the price of that constraint. Two minimisers of
/// the Lagrangian close in from either side. Each is a lower bound, and the blend of the two that has no surplus is an
/// upper one, so the gap is proven wherever the surplus is concave.
/// </summary>
internal static class Frontier
{
    private const int MaxIterations = 100;

    /// <param name="allocator">Minimises the Lagrangian.</param>
    /// <param name="model">The surplus.</param>
    /// <param name="firmest">Has a surplus of at least 0.</param>
    public static (double[] Shares, double LowerBound) Search(
        Allocator allocator, SurplusModel model, Allocation firmest)
    {
        var calmest = allocator.Calmest with { Surplus = model.At(allocator.Calmest.Shares).Value };
        if (calmest.Surplus >= 0)
        {
            return (calmest.Shares, calmest.Bound);
        }

        var (lacking, ample, bound) = (calmest, firmest, calmest.Bound);
        for (var iteration = 0; ; iteration++)
        {
            var part = lacking.Surplus / (lacking.Surplus - ample.Surplus);
            var blend = Blend.Of(lacking.Shares, ample.Shares, part);
            var variance = allocator.VarianceOf(blend);
            var allowed = (allocator.Tolerance * variance) + allocator.NegligibleVariance;
            if (variance - bound <= allowed || iteration == MaxIterations)
            {
                return (blend, bound);
            }

            // The chord's slope always makes progress. Interpolating the prices makes more, once they are close.
            var price = iteration % 2 == 1 && double.IsFinite(ample.Price)
                ? double.Lerp(lacking.Price, ample.Price, part)
                : Math.Max(0, (ample.Variance - lacking.Variance) / (ample.Surplus - lacking.Surplus));
            var next = allocator.Priced(model, price, blend);
            bound = Math.Max(bound, next.Bound);
            (lacking, ample) = next.Surplus < 0 ? (next, ample) : (lacking, next);
        }
    }
}
