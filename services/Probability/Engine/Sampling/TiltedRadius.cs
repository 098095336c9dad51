using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Engine.Sampling;

/// <summary>Tilted candidates for a t in a box, which is a Gaussian in r times the box, r = √(χ²/ν).</summary>
/// <remarks>
/// The Gaussian is tilted for one radius c, and r = c ρ. Its log weight is concave in ρ and the draw together, so it
/// is at most its bound plus slope × (ρ - 1). Likewise -ν r²/2, from the density of r, is below its tangent. What
/// remains is a gamma density for ρ, of shape ν and rate ν c² - slope. The best c gives it the mean 1.
/// </remarks>
internal sealed class TiltedRadius(Proposal gaussian, double degreesOfFreedom, double centre, double slope)
{
    private const int MostSteps = 12;

    /// <summary>The centre need only be right to this share of the spread of ρ.</summary>
    private const double Closeness = 0.1;

    public Proposal Gaussian => gaussian;

    private double Rate => (degreesOfFreedom * centre * centre) - slope;

    /// <summary>Null if no saddle point is found, without which the weights have no bound.</summary>
    public static TiltedRadius? Find(StandardProblem problem, double nu, CancellationToken cancellation)
    {
        TiltedRadius? found = null;
        var centre = 1.0;
        for (var step = 0; step < MostSteps; step++)
        {
            var box = Array.ConvertAll(problem.Rectangle, side => side.Times(centre));
            var gaussian = new Proposal(problem.Correlation, box, cancellation);
            if (gaussian.IsEmpty)
            {
                return new TiltedRadius(gaussian, nu, centre, 0);
            }

            if (gaussian.SlopeInLogRadius is not { } slope)
            {
                break;
            }

            var trial = new TiltedRadius(gaussian, nu, centre, slope);
            found = trial.Rate > 0 ? trial : found;
            if (Math.Abs(trial.Rate - nu) < Closeness * Math.Sqrt(nu))
            {
                break;
            }

            // A far box has a slope that goes with c², and a narrow one a constant slope.
            centre = slope < 0 ? centre * Math.Sqrt(nu / trial.Rate) : Math.Sqrt(1 + (slope / nu));
        }

        return found;
    }

    /// <summary>Writes a candidate in standard units, and returns the logarithm of the chance to keep it.</summary>
    public double Draw(RandomStream random, ReadOnlySpan<double> uniforms, Span<double> x)
    {
        var rho = random.Gamma(degreesOfFreedom) / Rate;
        var logChance = gaussian.Draw(uniforms, x, rho) - (slope * (rho - 1));
        TensorPrimitives.Divide(x, centre * rho, x);
        return logChance - (degreesOfFreedom * Math.Pow(centre * (rho - 1), 2) / 2);
    }
}
