namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Where the points are drawn. Their weights undo it, so every tilt gives an unbiased estimate.</summary>
/// <param name="Shifts">The mean μ of each variable's normal distribution, before it is truncated.</param>
/// <param name="Rates">
/// Where one is not 0, the variable is instead exponential at that rate: down from its upper limit if the rate is
/// positive, and up from its lower limit if it is negative.
/// </param>
/// <param name="LogRadius">The centre of the draws of log r, for a t distribution.</param>
internal sealed record Tilt(double[] Shifts, double[] Rates, double LogRadius)
{
    /// <summary>A normal tail that starts farther out is all but exponential, and Φ would soon underflow.</summary>
    private const double FarthestNormalDraw = 12;

    /// <summary>No tilt is steeper, so that its square and its products stay finite.</summary>
    private const double Steepest = 1e12;

    public static Tilt None { get; } = new([], [], 0);

    public bool IsNone => Shifts.Length == 0;

    /// <summary>The tilt under which the mean of each variable, given those before, is at the saddle point.</summary>
    public static Tilt At(Saddle saddle, Separation separation, double radius)
    {
        var count = separation.Variables.Count;
        var tilt = new Tilt(new double[count], new double[count], Math.Log(radius));
        var shifts = saddle.Shifts();
        for (var i = 0; i < count; i++)
        {
            var interval = separation.Variables[i].Given(saddle.Point, radius).Minus(shifts[i]);
            var rate = interval.Lower > FarthestNormalDraw ? -interval.Lower - (1 / interval.Lower)
                : interval.Upper < -FarthestNormalDraw ? -interval.Upper - (1 / interval.Upper)
                : 0;
            tilt.Rates[i] = Math.Clamp(rate, -Steepest, Steepest);
            tilt.Shifts[i] = rate == 0 ? Math.Clamp(shifts[i], -Steepest, Steepest) : 0;
        }

        return tilt;
    }

    /// <summary>Reads what <see cref="ToArray"/> wrote.</summary>
    public static Tilt From(IReadOnlyList<double>? values)
    {
        var dimension = (values?.Count ?? 0) / 2;
        return dimension == 0
            ? None
            : new([.. values!.Take(dimension)], [.. values!.Skip(dimension).Take(dimension)], values![^1]);
    }

    /// <summary>n shifts, n rates and the radius, or nothing.</summary>
    public double[] ToArray(int dimension)
    {
        var padding = new double[dimension - Shifts.Length];
        return IsNone ? [] : [.. Shifts, .. padding, .. Rates, .. padding, LogRadius];
    }
}
