namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>What the forward sweep finds for one variable, at a block of points.</summary>
internal readonly ref struct Stage<T>(Span<T> rows, Span<T> twoSidedRows, Span<T> draws)
{
    public const int RowCount = 3;

    /// <summary>Rows that a variable with one limit never touches.</summary>
    public const int TwoSidedRowCount = 4;

    private readonly Span<T> rows = rows[..(RowCount * Block.Vectors)];
    private readonly Span<T> twoSidedRows = twoSidedRows[..(TwoSidedRowCount * Block.Vectors)];

    /// <summary>y.</summary>
    public Span<T> Draws { get; } = draws;

    /// <summary>u.</summary>
    public Span<T> Uniforms => rows.Row(0);

    /// <summary>p.</summary>
    public Span<T> Masses => rows.Row(1);

    /// <summary>The interval that the constraints leave for y - μ.</summary>
    public Span<T> Uppers => rows.Row(2);

    public Span<T> Lowers => twoSidedRows.Row(0);

    public Span<T> Widths => twoSidedRows.Row(1);

    /// <summary>Which of the variable's constraints sets each end, if it has several.</summary>
    public Span<T> UpperSources => twoSidedRows.Row(2);

    public Span<T> LowerSources => twoSidedRows.Row(3);
}
