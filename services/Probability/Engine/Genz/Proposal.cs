namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Tilted draws from which accept-reject gives the exact Gaussian within a rectangle (Botev).</summary>
/// <remarks>
/// The logarithm of a draw's weight is concave, and stationary at the saddle point, where it therefore has its bound.
/// Only the first constraint of each variable shapes the tilt: the others can only lower a weight.
/// </remarks>
internal sealed class Proposal
{
    private readonly Separation? separation;
    private readonly double[] shifts = [];

    public Proposal(Correlation correlation, Interval[] rectangle, CancellationToken cancellation)
    {
        IsEmpty = StandardRectangle.IsEmpty(rectangle);
        if (IsEmpty)
        {
            return;
        }

        separation = new Separation(correlation, rectangle, null, cancellation, keepsUnbounded: true);
        IsEmpty = separation.Variables[0].Given([]).Width <= 0
            || (separation.IsSingular && new Saddle(separation.Variables, radius: 1, cancellation).IsEmpty);
        Variable[] pivots = [.. separation.Variables.Select((each, i) => new Variable(i, each.Constraints[..1]))];
        var saddle = new Saddle(pivots, radius: 1, cancellation);
        shifts = saddle.IsFound ? saddle.Shifts() : new double[pivots.Length];
        SlopeInLogRadius = saddle.IsFound ? saddle.SlopeInLogRadius() : null;
        LogBound = saddle.IsFound
            ? pivots.Select((pivot, i) => LogWeight(pivot.Given(saddle.Point), shifts[i], saddle.Point[i])).Sum()
            : ScalarNormal.LogMass(pivots[0].Given([]));
    }

    /// <summary>Whether the rectangle is known to have the probability 0.</summary>
    public bool IsEmpty { get; }

    public int UniformCount => shifts.Length;

    /// <summary>No log weight is larger. The share of draws accepted is P / exp(LogBound).</summary>
    public double LogBound { get; }

    /// <summary>How the bound moves in log r if all limits are multiplied by r. Null without a saddle.</summary>
    public double? SlopeInLogRadius { get; }

    /// <summary>Writes a draw in standard units, and returns the logarithm of the chance to accept it.</summary>
    public double Draw(ReadOnlySpan<double> uniforms, Span<double> x, double radius = 1)
    {
        if (IsEmpty)
        {
            return double.NegativeInfinity;
        }

        Span<double> y = stackalloc double[shifts.Length];
        var logWeight = 0.0;
        for (var i = 0; i < y.Length; i++)
        {
            var variable = separation!.Variables[i];
            var interval = variable.Given(y, radius);
            if (interval.Width <= 0)
            {
                return double.NegativeInfinity;
            }

            y[i] = ScalarNormal.Draw(interval, shifts[i], uniforms[i]);
            logWeight += LogWeight(interval, shifts[i], y[i]);
            foreach (var constraint in variable.Constraints)
            {
                var (lower, upper, _) = constraint.Limits.Times(radius);
                x[constraint.Component] = Math.Clamp(constraint.At(y), lower, upper) / constraint.Scale;
            }
        }

        return logWeight - LogBound;
    }

    private static double LogWeight(Interval interval, double shift, double y) =>
        ScalarNormal.LogMass(interval.Minus(shift)) + (shift * ((shift / 2) - y));
}
