using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;
using EnergyMesh.Probability.Engine.Markov;
using EnergyMesh.Probability.Engine.Quadrature;

namespace EnergyMesh.Probability.Engine.Routing;

/// <summary>An estimate, the least exact method behind it, and the number of its independent blocks.</summary>
internal sealed record Answer(Estimate Estimate, ProbabilityMethod Method, int BlockCount = 1);

/// <summary>Chooses the method for a problem.</summary>
internal static class Router
{
    /// <summary>The recursion's grid, if the recursion takes the whole problem.</summary>
    /// <exception cref="GaussianInputException">Only the recursion is allowed, and it would take too long.</exception>
    public static ChainGrid? GridFor(StandardProblem problem, RectangleOptions options)
    {
        var isOnlyChoice = options.Method == ProbabilityMethod.Markov || problem.Dimension > Gaussian.MaxDenseDimension;
        if (options.Method == ProbabilityMethod.Genz || !problem.IsGaussian
            || problem.Correlation.Neighbours is not { } neighbours || (neighbours is [] && !isOnlyChoice))
        {
            return null;
        }

        var grid = new ChainGrid(neighbours, problem.Rectangle, Resolution.For(options, problem.Dimension));
        return grid.IsPractical ? grid
            : isOnlyChoice ? throw DistributionChecks.TooStronglyCorrelated(neighbours)
            : null;
    }

    public static Answer Solve(StandardProblem problem, RectangleOptions options, CancellationToken cancellation)
    {
        var grid = GridFor(problem, options);
        cancellation.ThrowIfCancellationRequested();
        if (grid is not null)
        {
            return new Answer(MarkovMethod.Integrate(grid, options, cancellation), ProbabilityMethod.Markov);
        }

        // A fixed sample has one order for all components, so it is not split.
        if (options.Method == ProbabilityMethod.Genz || options.FixedSample is not null)
        {
            return Sample(problem, options, cancellation);
        }

        var blocks = StandardRectangle.IsEmpty(problem.Rectangle) ? null : IndependentBlock.Of(problem);
        if (blocks is null or [] || blocks.Exists(block => StandardRectangle.IsEmpty(block.Problem.Rectangle)))
        {
            var decided = Estimate.Exact(blocks is [] ? 1 : 0, problem.Dimension, options);
            return new Answer(decided, ProbabilityMethod.Quadrature);
        }

        return BlockProduct.Solve(blocks, problem.Dimension, options, cancellation);
    }

    /// <summary>The answer for one block without sampling, or null if no such method takes it.</summary>
    public static Answer? SolveExactly(StandardProblem block, RectangleOptions options, CancellationToken cancellation)
    {
        // Full accuracy costs little here, and leaves the whole tolerance to the sampled blocks.
        var exact = options with { AbsoluteTolerance = null, RelativeTolerance = null };
        if (GridFor(block, exact) is { } grid)
        {
            return new Answer(MarkovMethod.Integrate(grid, exact, cancellation), ProbabilityMethod.Markov);
        }

        return QuadratureMethod.Takes(block)
            ? new Answer(QuadratureMethod.Integrate(block, exact, cancellation), ProbabilityMethod.Quadrature)
            : null;
    }

    public static Answer Sample(StandardProblem problem, RectangleOptions options, CancellationToken cancellation)
    {
        var degreesOfFreedom = problem.DegreesOfFreedom ?? double.PositiveInfinity;
        var estimate = GenzMethod.Integrate(
            problem.Correlation, problem.Rectangle, options, cancellation, degreesOfFreedom);
        return new Answer(estimate, ProbabilityMethod.Genz);
    }
}
