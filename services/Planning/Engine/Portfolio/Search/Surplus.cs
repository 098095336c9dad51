using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// The largest constant load s that margins could carry on top of demand, if the periods were independent: the root of
/// Σ -log Φ((m[t] - s) / σ[t]) = intensity. For one period it is m - z σ, the note's constraint (3) as a cone.
/// </summary>
internal sealed class Surplus
{
    private const int MaxIterations = 100;
    private const double NegligibleShare = 1e-7;

    private readonly Year year;

    // φ / Φ at each period's score, and each period's share in a change of the intensity.
    private readonly double[] hazards;
    private readonly double[] shares;

    public Surplus(Year year, Margins margins, double intensity)
    {
        (this.year, Margins) = (year, margins);
        (hazards, shares) = (new double[margins.Count], new double[margins.Count]);
        Load = FindLoad(intensity);
        TensorPrimitives.Divide(shares, TensorPrimitives.Sum<double>(shares), shares);

        Gradient = new double[margins.Weights.Length];
        var own = new double[Gradient.Length];
        for (var t = 0; t < margins.Count; t++)
        {
            GradientOf(t, own);
            TensorPrimitives.MultiplyAdd(own, shares[t], Gradient, Gradient);
        }
    }

    public Margins Margins { get; }

    /// <summary>s.</summary>
    public double Load { get; }

    /// <summary>Its derivative in each weight.</summary>
    public double[] Gradient { get; }

    /// <summary>
    /// Adds a multiple of minus its Hessian in the leading n weights to the lower half of an n by n matrix. The terms
    /// that could make that indefinite are left out; for one period and a risk up to a half there are none.
    /// </summary>
    public void AddCurvature(double factor, double[] matrix, int n)
    {
        var departure = new double[Gradient.Length];
        for (var t = 0; t < Margins.Count; t++)
        {
            if (shares[t] < NegligibleShare)
            {
                continue;
            }

            var (score, weight) = (Margins.Score(t, Load), factor * shares[t] / Margins.Deviation[t]);
            var (within, between) = (weight * Math.Max(0, score), weight * Math.Max(0, score + hazards[t]));
            var slope = Margins.Slope(t);
            GradientOf(t, departure);
            TensorPrimitives.Subtract<double>(departure, Gradient, departure);
            for (var i = 0; i < n; i++)
            {
                var row = matrix.AsSpan(i * n, i + 1);
                var covariance = year.Periods[t].Row(i);
                var (own, apart) = (within * slope[i], between * departure[i]);
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] += (within * covariance[j]) - (own * slope[j]) + (apart * departure[j]);
                }
            }
        }
    }

    private void GradientOf(int t, Span<double> gradient) =>
        TensorPrimitives.MultiplyAdd(Margins.Slope(t), -Margins.Score(t, Load), year.Periods[t].Mean, gradient);

    // Newton's method on the logarithm, between the loads at which the worst period has all, or its part, of the sum.
    private double FindLoad(double intensity)
    {
        var (low, high) = (WorstAt(intensity / Margins.Count), WorstAt(intensity));
        var (load, tolerance) = (high, 1e-9 * Margins.Deviation.Min());
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var sum = IntensityAt(load);
            var step = Math.Log(intensity / sum) * sum / TensorPrimitives.Sum<double>(shares);
            (low, high) = sum > intensity ? (low, load) : (load, high);
            if (Math.Abs(step) <= tolerance || high - low <= tolerance)
            {
                return Math.Clamp(load + step, low, high);
            }

            load = load + step > low && load + step < high ? load + step : (low + high) / 2;
        }

        return load;
    }

    private double WorstAt(double intensity)
    {
        var score = Intensity.ToScore(intensity);
        return Margins.Mean.Zip(Margins.Deviation, (mean, deviation) => mean - (score * deviation)).Min();
    }

    private double IntensityAt(double load)
    {
        var sum = 0.0;
        for (var t = 0; t < Margins.Count; t++)
        {
            var score = Margins.Score(t, load);
            var own = Intensity.OfScore(score);
            hazards[t] = Math.Exp(Normal.PDFLn(0, 1, score) + own);
            shares[t] = hazards[t] / Margins.Deviation[t];
            sum += own;
        }

        return sum;
    }
}
