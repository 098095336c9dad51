using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>One thread's rows for a block of points.</summary>
/// <remarks>
/// The reverse sweep needs what the forward one found for every variable. Without it, a few rows are used again and
/// again, and stay in the cache.
/// </remarks>
internal sealed class Workspace<T>(Integrand<T> integrand) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly bool keepsTrace = integrand.ReversedLoadings is not null;
    private readonly AlignedBuffer<T> draws = Rows(integrand.Variables.Length);
    private readonly AlignedBuffer<T> scratch = Rows(7 + TriangularMatrix<T>.PanelRows);

    private readonly AlignedBuffer<T> meanAdjoints =
        Rows(integrand.ReversedLoadings is null ? 1 : integrand.ConstraintCount);

    private readonly AlignedBuffer<T> trace = Rows(Stage<T>.RowCount * StageCount(integrand));
    private readonly AlignedBuffer<T> twoSidedTrace = Rows(Stage<T>.TwoSidedRowCount * StageCount(integrand));

    /// <summary>y, for each variable.</summary>
    public Span<T> Draws => draws.Span;

    /// <summary>The integrand so far is Weights × 2^Exponents.</summary>
    public Span<T> Weights => scratch.Span.Row(0);

    public Span<T> Exponents => scratch.Span.Row(1);

    /// <summary>r, which is 1 for a Gaussian.</summary>
    public Span<T> Radii => scratch.Span.Row(2);

    /// <summary>Φ at the lower limit of the variable at hand.</summary>
    public Span<T> MassesBelow => scratch.Span.Row(3);

    /// <summary>The derivatives in the interval of the variable at hand.</summary>
    public Span<T> LowerAdjoints => scratch.Span.Row(4);

    public Span<T> UpperAdjoints => scratch.Span.Row(5);

    public Span<T> WidthAdjoints => scratch.Span.Row(6);

    /// <summary>The sums of one panel of a <see cref="TriangularMatrix{T}"/>.</summary>
    public Span<T> Panel => scratch.Span[(7 * Block.Vectors)..];

    /// <summary>The derivatives in m, for each constraint from the last.</summary>
    public Span<T> MeanAdjoints => meanAdjoints.Span;

    [MethodImpl(AggressiveInlining)]
    public Stage<T> Stage(int variable)
    {
        var offset = keepsTrace ? variable * Block.Vectors : 0;
        return new Stage<T>(
            trace.Span[(offset * Stage<T>.RowCount)..],
            twoSidedTrace.Span[(offset * Stage<T>.TwoSidedRowCount)..],
            Draws.Row(variable));
    }

    public void Dispose()
    {
        draws.Dispose();
        scratch.Dispose();
        meanAdjoints.Dispose();
        trace.Dispose();
        twoSidedTrace.Dispose();
    }

    private static int StageCount(Integrand<T> integrand) =>
        integrand.ReversedLoadings is null ? 1 : integrand.Variables.Length;

    /// <summary>Every row is written before it is read.</summary>
    private static AlignedBuffer<T> Rows(int count) => new(count * Block.Vectors, isZeroed: false);
}
