using EnergyMesh.Probability.Engine.Derivatives;

namespace EnergyMesh.Probability.Engine;

/// <summary>A rectangle's probability with its second derivatives. Matrices are given row after row.</summary>
public sealed class RectangleCurvature
{
    private const int MaxCovarianceDimension = 1_000;

    internal RectangleCurvature(RectangleProbability probability, LimitHessian hessian, Moments moments)
    {
        var n = moments.Dimension;
        Probability = probability;
        Converged = probability.Converged && hessian.Converged;
        Hessian = [.. InUnits(2 * n, (p, q) => probability.Value * hessian[p, q]).SelectMany(row => row)];
        LogHessian = [.. InUnits(2 * n, hessian.OfLogarithm).SelectMany(row => row)];

        // The density solves the heat equation, ∂f/∂Σ = ½ ∂²f/∂μ², and so does its integral.
        var inRows = InUnits(n, (i, j) => probability.Value * hessian.InMeans(i, j) / 2);
        var halfway = Array.ConvertAll(inRows, moments.PullBack);
        CovarianceGradient =
        [
            .. Enumerable.Range(0, moments.GivenDimension)
                .SelectMany(column => moments.PullBack(Array.ConvertAll(halfway, row => row[column]))),
        ];

        double[][] InUnits(int size, Func<int, int, double> entry) =>
        [
            .. Enumerable.Range(0, size).Select(p => Enumerable.Range(0, size)
                .Select(q => moments.PerUnit(moments.PerUnit(entry(p, q), p % n), q % n))
                .ToArray()),
        ];
    }

    /// <summary>The probability and its first derivatives.</summary>
    public RectangleProbability Probability { get; }

    /// <summary>False if the probability, or a conditional one behind the Hessian, did not meet a tolerance.</summary>
    public bool Converged { get; }

    /// <summary>The 2n × 2n second derivatives of the probability: n lower limits, then n upper ones.</summary>
    public IReadOnlyList<double> Hessian { get; }

    /// <summary>The same of its logarithm.</summary>
    public IReadOnlyList<double> LogHessian { get; }

    /// <summary>The symmetric G for which a change dΣ of the covariance gives dP = Σ G[i, j] dΣ[i, j].</summary>
    public IReadOnlyList<double> CovarianceGradient { get; }

    internal static void Check(Moments moments)
    {
        if (moments.GivenDimension > MaxCovarianceDimension)
        {
            var reason = $"takes a covariance of at most {MaxCovarianceDimension} components, " +
                $"not {moments.GivenDimension}";
            throw new GaussianInputException(GaussianInput.Hessian, null, reason);
        }
    }
}
