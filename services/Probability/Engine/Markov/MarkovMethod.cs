using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>For a Markov chain, the rectangle probability is a chain of one-dimensional integrals.</summary>
internal static class MarkovMethod
{
    public static Estimate Integrate(ChainGrid grid, RectangleOptions options, CancellationToken cancellation)
    {
        if (grid.Periods.Length == 0)
        {
            return Estimate.Exact(0, grid.Dimension, options);
        }

        return options.Width switch
        {
            VectorWidth.Bits512 => Integrate<Lanes512<double>>(grid, options, cancellation),
            VectorWidth.Bits256 => Integrate<Lanes256<double>>(grid, options, cancellation),
            _ => Integrate<Lanes128<double>>(grid, options, cancellation),
        };
    }

    private static Estimate Integrate<T>(ChainGrid grid, RectangleOptions options, CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        using var passes = new ForwardBackward<T>(grid, cancellation);
        var logProbability = passes.LogProbability();
        var error = grid.Resolution.RelativeError(grid.Dimension, logProbability);
        return new Estimate(logProbability, error, options.Gradient ? passes.LogGradient() : null)
        {
            Converged = error <= options.AllowedRelativeError(logProbability),
        };
    }
}
