using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A t vector is a Gaussian one divided by r = √(χ²/ν), so r multiplies every limit.</summary>
/// <remarks>
/// s = log r has the density C exp(ν (s - (r² - 1)/2)), which has no cheap quantile. So s is drawn from a logistic
/// distribution, and weighted. Its tails are the heavier, so the weight goes to 0 at both ends of u.
/// </remarks>
internal sealed class Radius<T>(double degreesOfFreedom, double centre)
    where T : unmanaged, ILanes<T>
{
    private const double Log2E = 1.4426950408889634;

    private readonly double spread = Math.Max(2 / degreesOfFreedom, 0.5 / Math.Sqrt(degreesOfFreedom));
    private readonly double logConstant = LogConstant(degreesOfFreedom / 2);

    /// <summary>Turns uniforms into radii, and writes log₂ of their weights.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Draw(Span<T> radii, Span<T> exponents)
    {
        T constant = (logConstant + Math.Log(spread)) * Log2E;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var (below, above) = (Binary<T>.Log2(radii[v]), Binary<T>.Log2(1 - radii[v]));
            var logRadius = T.Min(T.MultiplyAdd(below - above, spread, centre * Log2E), 30);
            var r = Binary<T>.Exp2(T.Max(logRadius, -300));
            var logDensity = (logRadius - ((r - 1) * (r + 1) * (Log2E / 2))) * degreesOfFreedom;
            exponents[v] = constant + logDensity - below - above;
            radii[v] = r;
        }
    }

    /// <summary>log C = log(2 h^h e^-h / Γ(h)) for h = ν/2, by Stirling's series and Γ(h + 1) = h Γ(h).</summary>
    private static double LogConstant(double h)
    {
        if (h < 20)
        {
            return LogConstant(h + 1) + 1 + ((h + 1) * Math.Log(h / (h + 1)));
        }

        var x = 1 / (h * h);
        var correction = ((1.0 / 12) - (x * ((1.0 / 360) - (x * ((1.0 / 1260) - (x / 1680)))))) / h;
        return (Math.Log(2 * h / Math.PI) / 2) - correction;
    }
}
