using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine.Sampling;

/// <summary>
/// Draws by accepting and rejecting. Candidates for a box come from minimax tilting, which keeps a fair share of them
/// however rare the box is. Without a tilt, they are drawn whole and kept if they are in the box.
/// </summary>
internal sealed class BoxSampler
{
    /// <summary>The work of one call, in multiplications.</summary>
    private const double Budget = 1e11;

    /// <summary>What one component's random numbers, Φ and Φ⁻¹ cost, in the same unit.</summary>
    private const double ComponentCost = 1_000;

    /// <summary>The share of the budget that is spent before the rate of acceptance is judged.</summary>
    private const double PilotShare = 0.02;

    private readonly Moments moments;
    private readonly StandardProblem problem;
    private readonly Proposal? tilted;
    private readonly TiltedRadius? radius;
    private readonly double[] noise;
    private readonly int count;
    private readonly uint seed;

    public BoxSampler(Moments moments, StandardProblem problem, int count, uint seed, CancellationToken cancellation)
    {
        var n = moments.Dimension;
        var most = Draws.MaxValueCount / Math.Max(n, moments.Factor.Width);
        if (count < 1 || count > most)
        {
            throw Refusal.OfValue(GaussianInput.DrawCount, null, count, $"from 1 to {most} for this distribution");
        }

        var hasLimits = Array.Exists(problem.Rectangle, side => side.IsBounded);
        if (hasLimits && n > Gaussian.MaxDenseDimension)
        {
            throw Refusal.OfLength(GaussianInput.Mean, n, $"at most {Gaussian.MaxDenseDimension} for draws in a box");
        }

        (this.moments, this.problem, this.count, this.seed) = (moments, problem, count, seed);
        if (hasLimits && problem.DegreesOfFreedom is { } nu)
        {
            radius = TiltedRadius.Find(problem, nu, cancellation);
            tilted = radius?.Gaussian;
        }
        else if (hasLimits)
        {
            tilted = new Proposal(problem.Correlation, problem.Rectangle, cancellation);
        }

        noise = new double[tilted?.UniformCount ?? moments.Factor.Width];
    }

    public Draws Draw(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, CancellationToken cancellation)
    {
        var n = moments.Dimension;
        if (tilted is { IsEmpty: true })
        {
            return new Draws([], n, 0, DrawOutcome.EmptyBox);
        }

        var products = tilted is null ? moments.Factor.Cost : (long)n * noise.Length;
        var mostTries = Budget / (products + (ComponentCost * (noise.Length + 2)));
        var values = new double[count * n];
        var (kept, tried) = (0, 0);
        for (; kept < count && !IsHopeless(kept, tried, mostTries); tried++)
        {
            cancellation.ThrowIfCancellationRequested();
            var x = values.AsSpan(kept * n, n);
            if (Propose(new RandomStream(seed, tried), x))
            {
                // Rounding in the change of units must not put a draw outside the box.
                TensorPrimitives.MultiplyAdd(x, moments.Deviations, moments.Mean, x);
                TensorPrimitives.Max(x, lower.IsEmpty ? x : lower, x);
                TensorPrimitives.Min(x, upper.IsEmpty ? x : upper, x);
                kept++;
            }
        }

        return new Draws(values[..(kept * n)], n, tried, kept == count ? DrawOutcome.Complete : DrawOutcome.TooRare);
    }

    /// <summary>Whether the budget is spent, or would be even at an optimistic estimate of the rate.</summary>
    private bool IsHopeless(int kept, int tried, double mostTries) =>
        tried >= mostTries
        || (tried >= PilotShare * mostTries && (kept + (3 * Math.Sqrt(kept))) * mostTries < (double)count * tried);

    private bool Propose(RandomStream random, Span<double> x)
    {
        for (var i = 0; i < noise.Length; i++)
        {
            noise[i] = tilted is null ? random.Normal() : random.Uniform();
        }

        if (tilted is not null)
        {
            return Math.Log(random.Uniform()) < (radius?.Draw(random, noise, x) ?? tilted.Draw(noise, x));
        }

        moments.Factor.Multiply(noise, x);
        TensorPrimitives.Divide(x, problem.DegreesOfFreedom is { } nu ? random.Scale(nu) : 1, x);
        for (var i = 0; i < x.Length; i++)
        {
            if (x[i] < problem.Rectangle[i].Lower || x[i] > problem.Rectangle[i].Upper)
            {
                return false;
            }
        }

        return true;
    }
}
