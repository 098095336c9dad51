using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// One separated variable, with the constraints that end on it. The first has an upper limit, if it has any. There
/// are more only if the correlation matrix is singular (Genz and Kwong).
/// </summary>
/// <param name="First">The position of the first among all constraints.</param>
/// <param name="Constraints">Together they leave the variable one interval, given those before it.</param>
internal sealed record Variable(int First, Constraint[] Constraints)
{
    public bool HasLower { get; } = Array.Exists(Constraints, constraint => constraint.Limits.HasLower);

    public double LeastWidth { get; } = Constraints.Min(constraint => constraint.Limits.Width);

    /// <summary>The interval, given the earlier variables, with all limits times a radius.</summary>
    public Interval Given(ReadOnlySpan<double> y, double radius = 1)
    {
        var (lower, upper, width) = (double.NegativeInfinity, double.PositiveInfinity, double.PositiveInfinity);
        foreach (var constraint in Constraints)
        {
            var own = constraint.Limits.Times(radius).Minus(Dense.Dot(constraint.Loadings, y));
            width = Math.Min(Math.Min(width, own.Width), Math.Min(own.Upper - lower, upper - own.Lower));
            lower = Math.Max(lower, own.Lower);
            upper = Math.Min(upper, own.Upper);
        }

        return new Interval(lower, upper, width);
    }
}
