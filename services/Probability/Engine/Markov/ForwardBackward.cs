using System.Buffers;
using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>The two passes along the chain. Each period is scaled to a mass of 1, so nothing underflows.</summary>
/// <remarks>
/// The backward pass needs every forward mass. A long chain keeps them for one segment of √n periods, with a
/// checkpoint before each segment from which the others are computed again.
/// </remarks>
internal sealed class ForwardBackward<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>A chain with up to this many nodes is one segment.</summary>
    private const int SegmentNodeCount = 1 << 20;

    private readonly ChainGrid grid;
    private readonly Transition<T> transition;
    private readonly int segmentLength;
    private readonly double[] masses;
    private readonly List<double[]> checkpoints = [];
    private readonly CancellationToken cancellation;

    public ForwardBackward(ChainGrid grid, CancellationToken cancellation)
    {
        this.grid = grid;
        this.cancellation = cancellation;
        transition = new Transition<T>(grid);
        var shortestSegment = (int)Math.Ceiling(Math.Sqrt(grid.Dimension));
        segmentLength = Math.Clamp(SegmentNodeCount / grid.MaxNodeCount, shortestSegment, grid.Dimension);
        masses = ArrayPool<double>.Shared.Rent(segmentLength * grid.MaxNodeCount);
    }

    /// <summary>The forward pass: the sum of log P(period t is within its limits | all before it were).</summary>
    public double LogProbability()
    {
        var sum = 0.0;
        var lostToRounding = 0.0;
        for (var t = 0; t < grid.Dimension; t++)
        {
            if (t % segmentLength == 0)
            {
                checkpoints.Add(t == 0 ? [] : Mass(t - 1).ToArray());
            }

            // Kahan's summation: over 100,000 periods, plain rounding would exceed the error of the quadrature.
            var term = Math.Log(Advance(t)) + lostToRounding;
            var next = sum + term;
            lostToRounding = term - (next - sum);
            sum = next;
        }

        return sum + grid.LogPathDensity;
    }

    /// <summary>
    /// The backward pass, which follows the forward one. The derivative of log P in a limit is, but for its sign,
    /// the density at that limit given that the whole path is in the rectangle.
    /// </summary>
    public LimitGradient LogGradient()
    {
        var gradient = new LimitGradient(grid.Dimension);
        var survival = new double[grid.MaxNodeCount];
        var later = new double[grid.MaxNodeCount];
        Array.Fill(survival, 1);
        for (var t = grid.Dimension - 1; t >= 0; t--)
        {
            cancellation.ThrowIfCancellationRequested();
            var current = survival.AsSpan(0, grid.Periods[t].NodeCount);
            if (t < grid.Dimension - 1)
            {
                RestoreSegmentEndingAt(t);
                transition.Backward(t, later.AsSpan(0, grid.Periods[t + 1].NodeCount), current);
            }

            Differentiate(t, current, gradient);
            transition.Weigh(t, current);
            (survival, later) = (later, survival);
        }

        return gradient;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(masses);

    private Span<double> Mass(int t) => masses.AsSpan(t % segmentLength * grid.MaxNodeCount, grid.Periods[t].NodeCount);

    /// <summary>Computes the mass of period t, and returns the factor by which it was scaled down.</summary>
    private double Advance(int t)
    {
        cancellation.ThrowIfCancellationRequested();
        ref readonly var period = ref grid.Periods[t];
        var mass = Mass(t);
        transition.Forward(t, t % segmentLength == 0 ? checkpoints[t / segmentLength] : Mass(t - 1), mass);
        return transition.Weigh(t, mass) * period.Window.Width / (period.Innovation * Math.Sqrt(Math.Tau));
    }

    private void RestoreSegmentEndingAt(int last)
    {
        if ((last + 1) % segmentLength != 0)
        {
            return;
        }

        for (var t = last + 1 - segmentLength; t <= last; t++)
        {
            Advance(t);
        }
    }

    private void Differentiate(int t, ReadOnlySpan<double> survival, LimitGradient gradient)
    {
        ref readonly var period = ref grid.Periods[t];
        var mass = Mass(t);
        var endWeight = QuadratureRule.OfSize(period.PanelSize).Weights[0] * period.Window.Width / period.PanelCount;
        var total = TensorPrimitives.Dot(mass, survival);
        var lower = period.TouchesLower ? -mass[0] * survival[0] / total / endWeight : 0;
        var upper = period.TouchesUpper ? mass[^1] * survival[^1] / total / endWeight : 0;
        gradient.Set(t, period.Sign, lower, upper);
    }
}
