using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>One way to integrate a rectangle. The degrees of freedom are infinite for a Gaussian.</summary>
internal sealed record Plan(Separation Separation, Tilt Tilt, double DegreesOfFreedom)
{
    /// <summary>Below this width, a difference of Φ loses too many digits.</summary>
    private const double NarrowWidth = 1e-5;

    /// <summary>Φ levels off at e^-688. The weight beyond that is no share of a factor above this.</summary>
    private const double LeastPlainLogMass = -600;

    /// <summary>A limit that moves this much faster than the variables before it cuts the integrand off.</summary>
    private const double CliffSlope = 50;

    /// <summary>Whether the points go through <see cref="Periodisation{T}.Quintic"/>.</summary>
    public bool IsSmoothed { get; init; }

    public bool IsStudent => double.IsFinite(DegreesOfFreedom);

    public int Dimension => Separation.Order.Length;

    /// <summary>Whether weight is lost where Φ levels off. All shifts lose the same, so no spread shows it.</summary>
    public bool Underflows => Tilt.IsNone && Separation.LeastLogMass < LeastPlainLogMass;

    /// <summary>Whether the integrand has a step, as with nearly parallel rows or a correlation near ±1.</summary>
    public bool HasCliff() =>
        Separation.Constraints.Any(each => Dense.Dot(each.Loadings, each.Loadings) > CliffSlope * CliffSlope);

    public double Shift(int variable) => Tilt.IsNone || Rate(variable) != 0 ? 0 : Tilt.Shifts[variable];

    /// <summary>As in <see cref="Tilt.Rates"/>. Over a narrow interval, any small rate is as good as another.</summary>
    public double Rate(int variable)
    {
        var separated = Separation.Variables[variable];
        var rate = Tilt.IsNone ? 0 : Tilt.Rates[variable];
        var isUsable = rate >= 1 || (rate <= -1 && separated.HasLower);
        return isUsable ? rate : separated.LeastWidth * Math.Exp(Tilt.LogRadius) < NarrowWidth ? 1 : 0;
    }

    /// <summary>Bonferroni's bound: 1 less the chance of each component to leave its limits.</summary>
    public double LeastProbability() => IsStudent
        ? 0
        : 1 - Separation.Constraints.Sum(each => 1 - ScalarNormal.Mass(each.Limits.Times(1 / each.Scale)));

    /// <summary>The same plan with the minimax tilt, and the saddle point that gave it.</summary>
    /// <remarks>
    /// For a t distribution, log r has the log density ν (log r - r²/2). The best r makes ν (1 - r²) + slope = 0, and
    /// a negative slope grows about as r².
    /// </remarks>
    public (Plan Plan, Saddle Saddle) Tilted(CancellationToken cancellation)
    {
        var radius = 1.0;
        var saddle = new Saddle(Separation.Variables, radius, cancellation);
        for (var step = 0; IsStudent && !saddle.IsEmpty && step < 8; step++)
        {
            var (freedom, slope) = (DegreesOfFreedom, saddle.SlopeInLogRadius());
            var steepness = Math.Max(-slope, 0) / (radius * radius);
            var next = Math.Sqrt((freedom + Math.Max(slope, 0)) / (freedom + steepness));
            if (!(next > 1e-12 && next < 1e3) || Math.Abs(Math.Log(next / radius)) < 0.1 / Math.Sqrt(freedom))
            {
                break;
            }

            radius = next;
            saddle = new Saddle(Separation.Variables, radius, cancellation);
        }

        return (this with { Tilt = Tilt.At(saddle, Separation, radius) }, saddle);
    }
}
