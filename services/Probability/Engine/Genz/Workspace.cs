using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>One thread's rows for a block of points.</summary>
/// <remarks>
/// The reverse sweep needs what the forward one found for every variable. Without it, a few rows are used again and
/// again, and stay in the cache.
/// </remarks>
internal sealed class Workspace<T>(int variableCount, bool keepsTrace) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const int PanelRows = TriangularMatrix<T>.PanelRows;

    private readonly AlignedBuffer<T> draws = Rows(variableCount);
    private readonly AlignedBuffer<T> means = Rows(keepsTrace ? variableCount + PanelRows : PanelRows);
    private readonly AlignedBuffer<T> trace = Rows(keepsTrace ? 3 * variableCount : 2);
    private readonly AlignedBuffer<T> scratch = Rows(3 + PanelRows);

    /// <summary>y, for each variable.</summary>
    public Span<T> Draws => draws.Span;

    /// <summary>The integrand so far is Weights × 2^Exponents.</summary>
    public Span<T> Weights => scratch.Span.Row(0);

    public Span<T> Exponents => scratch.Span.Row(1);

    /// <summary>Φ at the lower limit of the variable at hand.</summary>
    public Span<T> MassesBelow => scratch.Span.Row(2);

    /// <summary>The derivatives in y, for one panel of variables.</summary>
    public Span<T> DrawAdjoints => scratch.Span[(3 * Block.Vectors)..];

    /// <summary>The derivatives in m, for each variable from the last.</summary>
    public Span<T> MeanAdjoints => trace.Span[(2 * variableCount * Block.Vectors)..];

    /// <summary>m, for the panel that holds a variable.</summary>
    public Span<T> MeanPanel(int variable) =>
        means.Span[(keepsTrace ? variable / PanelRows * PanelRows * Block.Vectors : 0)..];

    public Span<T> Means(int variable) => MeanPanel(variable).Row(variable % PanelRows);

    /// <summary>u.</summary>
    public Span<T> Uniforms(int variable) => trace.Span.Row(keepsTrace ? 2 * variable : 0);

    /// <summary>p.</summary>
    public Span<T> Masses(int variable) => trace.Span.Row(keepsTrace ? (2 * variable) + 1 : 1);

    public void Dispose()
    {
        draws.Dispose();
        means.Dispose();
        trace.Dispose();
        scratch.Dispose();
    }

    private static AlignedBuffer<T> Rows(int count) => new(count * Block.Vectors);
}
