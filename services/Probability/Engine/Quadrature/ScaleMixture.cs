namespace EnergyMesh.Probability.Engine.Quadrature;

/// <summary>A t is a Gaussian divided by S = √(χ²/ν), so its limits are a Gaussian's, multiplied by S.</summary>
internal sealed class ScaleMixture
{
    /// <summary>Stands for S = 0, at which an infinite limit would become NaN.</summary>
    private const double LeastScale = 1e-30;

    private static readonly Interval Positive = new(0, double.PositiveInfinity, double.PositiveInfinity);

    private readonly double? degreesOfFreedom;
    private readonly CancellationToken cancellation;
    private readonly LogValue total;

    /// <param name="degreesOfFreedom">Null for a Gaussian, whose S is 1.</param>
    /// <param name="cancellation">Stops an integral.</param>
    public ScaleMixture(double? degreesOfFreedom, CancellationToken cancellation)
    {
        this.degreesOfFreedom = degreesOfFreedom;
        this.cancellation = cancellation;

        // The density's constant is integrated too: from log Γ, it would cancel for a large ν.
        total = degreesOfFreedom is { } nu ? Integrate(nu, _ => new LogValue(0)) : default;
    }

    /// <summary>The mean of a log-concave function of S.</summary>
    public LogValue Mean(Func<double, LogValue> function)
    {
        var sum = degreesOfFreedom is { } nu ? Integrate(nu, function) : function(1);
        return new LogValue(sum.Log - total.Log, sum.Error + total.Error);
    }

    private LogValue Integrate(double nu, Func<double, LogValue> function) => LogConcaveIntegral.Over(Positive, chi =>
    {
        cancellation.ThrowIfCancellationRequested();
        var s = Math.Max(chi / Math.Sqrt(nu), LeastScale);
        return function(s).TimesExp(((nu - 1) * Math.Log(s)) - (nu * (s - 1) * (s + 1) / 2));
    });
}
