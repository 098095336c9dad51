namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>What the forward sweep finds for one variable, at a block of points.</summary>
internal readonly ref struct Stage<T>(Span<T> rows, Span<T> draws)
{
    public const int RowCount = 7;

    private readonly Span<T> rows = rows[..(RowCount * Block.Vectors)];

    /// <summary>y.</summary>
    public Span<T> Draws { get; } = draws;

    /// <summary>u.</summary>
    public Span<T> Uniforms => rows.Row(0);

    /// <summary>p.</summary>
    public Span<T> Masses => rows.Row(1);

    /// <summary>The interval that the constraints leave for y - μ.</summary>
    public Span<T> Uppers => rows.Row(2);

    public Span<T> Lowers => rows.Row(3);

    public Span<T> Widths => rows.Row(4);

    /// <summary>Which of the variable's constraints sets each end, if it has several.</summary>
    public Span<T> UpperSources => rows.Row(5);

    public Span<T> LowerSources => rows.Row(6);
}
