using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>The covariance of innovations with gaps. Each correlation uses every period that its pair shares.</summary>
internal sealed class InnovationCovariance
{
    private const int LeastSharedPeriods = 10;
    private const double LeastEigenvalue = 1e-6;

    /// <param name="innovations">For each series, with NaN for gaps.</param>
    /// <param name="dynamics">The model that left them.</param>
    /// <param name="parts">The series that it was fitted to.</param>
    public InnovationCovariance(double[][] innovations, Dynamics dynamics, Decomposition[] parts)
    {
        var k = innovations.Length;
        var known = Map(innovations, value => double.IsNaN(value) ? 0 : 1);
        var values = Map(innovations, value => double.IsNaN(value) ? 0 : value);
        var squares = Map(values, value => value * value);
        var correlation = Matrix<double>.Build.DenseIdentity(k);
        for (var i = 0; i < k; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var size = Math.Sqrt(Dot(squares[i], known[j]) * Dot(squares[j], known[i]));
                var isShared = Dot(known[i], known[j]) >= LeastSharedPeriods && size > 0;
                correlation[i, j] = correlation[j, i] = isShared ? Dot(values[i], values[j]) / size : 0;
                WasRepaired |= !isShared;
            }
        }

        // Correlations from different periods can contradict each other, and a repeated series makes them singular.
        var spectrum = correlation.Evd(Symmetricity.Symmetric);
        if (spectrum.D.Diagonal().Minimum() < LeastEigenvalue)
        {
            var raised = Matrix<double>.Build.DiagonalOfDiagonalVector(
                spectrum.D.Diagonal().PointwiseMaximum(LeastEigenvalue));
            correlation = (spectrum.EigenVectors * raised).TransposeAndMultiply(spectrum.EigenVectors);
            WasRepaired = true;
        }

        var stretch = parts.Select((part, i) => part.Inflation
            * Math.Sqrt(squares[i].Sum() / (known[i].Sum() - dynamics.TermCount(i)) / correlation[i, i])).ToArray();
        Matrix = Matrix<double>.Build.Dense(
            k, k, (i, j) => stretch[i] * stretch[j] * correlation[Math.Max(i, j), Math.Min(i, j)]);
    }

    /// <summary>Symmetric and positive definite.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>Whether the measured correlations were incomplete, contradictory or singular.</summary>
    public bool WasRepaired { get; }

    private static double Dot(double[] one, double[] other) => TensorPrimitives.Dot<double>(one, other);

    private static double[][] Map(double[][] table, Converter<double, double> map) =>
        Array.ConvertAll(table, row => Array.ConvertAll(row, map));
}
