namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>
/// The one number that sets the recursion's accuracy. A Gaussian is cut off <paramref name="Reach"/> standard
/// deviations out, in space and in frequency, so every error of a period falls like exp(-Reach²/2).
/// </summary>
internal readonly record struct Resolution(double Reach)
{
    private const double Coarsest = 5.5;
    private const double Finest = 8.25;

    /// <summary>The error of a period over exp(-Reach²/2), with room above the worst on random chains.</summary>
    private const double ErrorFactor = 10;

    /// <summary>The rounding in a logarithm, as a share of its size.</summary>
    private const double Rounding = 1e-14;

    public static Resolution For(RectangleOptions options, int periods)
    {
        if (!options.HasTolerance)
        {
            return new Resolution(Finest);
        }

        // The probability is not known yet, but is at most 1. Half of the tolerance is left for rounding.
        var errorPerPeriod = options.AllowedRelativeError(logProbability: 0) / (2 * periods);
        return new Resolution(Math.Clamp(Math.Sqrt(2 * Math.Log(ErrorFactor / errorPerPeriod)), Coarsest, Finest));
    }

    public double RelativeError(int periods, double logProbability) =>
        (periods * ErrorFactor * Math.Exp(-Reach * Reach / 2)) + (Rounding * Math.Abs(logProbability));

    /// <summary>The z &gt; 0 at which exp(-slope z - z²/2) has fallen to exp(-Reach²/2).</summary>
    public double ReachAgainst(double slope) =>
        slope <= 0 ? Reach : Reach * Reach / (Math.Sqrt((slope * slope) + (Reach * Reach)) + slope);

    /// <summary>The nodes that integrate exp(-slope z) times a Gaussian of this precision over a length.</summary>
    /// <remarks>The first term is one node for each wavelength of the highest frequency, Reach √precision.</remarks>
    public double NodesFor(double length, double precision, double slope) =>
        (length * Reach * Math.Sqrt(precision) / Math.Tau) + Math.Sqrt(Reach * Math.Abs(slope) * length / 2);
}
