using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The first-order effect of the rows' correlations on a probit: Σ G[i, j] r[i, j](x) over i ≠ j, with G its gradient
/// in the correlations at one plan. Finding G takes a probability for each limit, and using it takes none.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="gradient">G, row after row.</param>
/// <param name="origin">The rows' covariance at the plan where G was found.</param>
internal sealed class CorrelationEffect(MatrixRows rows, double[] gradient, RowCovariance origin)
{
    private int Count => rows.Rows.Length;

    /// <summary>How far the probit has been moved since G was found, in deviations, if no two moves cancel.</summary>
    public double Drift(RowCovariance covariance) => Enumerable.Range(0, Count).Sum(i => Others(i).Sum(j =>
        Math.Abs(gradient[(i * Count) + j] * (covariance.Correlation(i, j) - origin.Correlation(i, j)))));

    /// <returns>The effect, and its derivatives in the plan. A variable may have several terms.</returns>
    public (double Value, List<Term> Slopes) At(RowCovariance covariance)
    {
        var deviations = rows.SmoothDeviations(covariance);
        var value = 0.0;
        var slopes = new List<Term>();
        var factors = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            // With r = wᵢᵀΣwⱼ / σᵢσⱼ, the derivative in wᵢ is Σwⱼ / σᵢσⱼ - r Σwᵢ / σᵢ². Each pair occurs twice.
            var ofRow = 0.0;
            foreach (var j in Others(i))
            {
                factors[j] = gradient[(i * Count) + j] / deviations[i] / deviations[j];
                ofRow += factors[j] * covariance.Between(i, j);
            }

            factors[i] = -ofRow / deviations[i] / deviations[i];
            slopes.AddRange(rows.InPlan(i, PerWeight));
            value += ofRow;
        }

        return (value, slopes);

        double PerWeight(int quantity)
        {
            var sum = 0.0;
            for (var j = 0; j < Count; j++)
            {
                sum += factors[j] * covariance.WithQuantities[j][quantity];
            }

            return 2 * sum;
        }
    }

    private IEnumerable<int> Others(int row) => Enumerable.Range(0, Count).Where(other => other != row);
}
