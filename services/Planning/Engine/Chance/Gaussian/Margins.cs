using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods that need no joint probability: each keeps every limit some deviations away.</summary>
internal static class Margins
{
    // A margin that is exact for the promise would miss it by rounding every other time.
    private const double Rounding = 1e-10;

    // An ellipsoid of this rank has a radius of over 4.5 at any reliability, more than Bonferroni's margin.
    private const int RankSampleSize = 64;

    public static double Individual(Promise promise) => Probit.Of(promise.Reliability);

    /// <summary>Each limit of a random row gets an equal share of the risk.</summary>
    public static double Bonferroni(Promise promise) => -Probit.Of(
        (1 - promise.Reliability) / Math.Max(1, promise.RandomSideCount));

    public static double BonferroniSurplus(Promise promise) => Bonferroni(promise) - Individual(promise);

    /// <summary>Whether the rank is so low that the ellipsoid may ask for less than Bonferroni's split.</summary>
    public static bool EllipsoidCompetes(Promise promise, GaussianQuantities quantities, CancellationToken cancellation)
    {
        // Some of the rows have no greater rank than all, and are far quicker to factor.
        var sample = promise with { Rows = [.. promise.Rows.Take(RankSampleSize)] };
        return Radius(sample, quantities, cancellation) < Bonferroni(promise);
    }

    /// <summary>The margin of each promise, in deviations.</summary>
    public static double[] Of(
        ChanceMethod method, ChanceModel model, GaussianQuantities quantities, CancellationToken cancellation) =>
        Array.ConvertAll(model.Promises, promise => Rounding + method switch
        {
            ChanceMethod.Individual => Individual(promise),
            ChanceMethod.Bonferroni => Bonferroni(promise),
            _ => Radius(promise, quantities, cancellation),
        });

    public static ChancePlan Solve(ChanceMethod method, ChanceModel model, GaussianQuantities quantities, Effort effort)
    {
        var name = method switch
        {
            ChanceMethod.Individual => "Individual chance constraints",
            ChanceMethod.Bonferroni => "Bonferroni's equal split",
            _ => "Ellipsoidal robust counterpart",
        };
        var deviations = Of(method, model, quantities, effort.Cancellation);
        var isJoint = method != ChanceMethod.Individual
            || model.Promises.All(promise => BonferroniSurplus(promise) < 1e-9);
        var plan = ChancePlan.Of(name, model, new MarginProgram(model, quantities).Restrict(deviations, effort));
        var isRaised = model.Promises.Zip(deviations).Any(pair => pair.First.HasRandomMatrix && pair.Second < 0);
        return plan with
        {
            GuaranteesReliability = isJoint,
            Remark = isRaised ? "A row with a random matrix is not convex below 50%, so it was held to that." : "",
        };
    }

    private static double Radius(Promise promise, GaussianQuantities quantities, CancellationToken cancellation) =>
        Math.Sqrt(ChiSquared.InvCDF(Math.Max(1, Rank(promise, quantities, cancellation)), promise.Reliability));

    /// <summary>The ellipsoid is in the space of the rows, or of their quantities for a random matrix.</summary>
    private static int Rank(Promise promise, GaussianQuantities quantities, CancellationToken cancellation)
    {
        if (!promise.HasRandomMatrix)
        {
            var rows = new RowCovariance(promise.Rows.Select(row => row.WeightsAt([])), quantities, cancellation);
            int[] random = [.. Enumerable.Range(0, promise.Rows.Length).Where(i => rows.Deviations[i] > 0)];
            return RankOf(random.Length, (a, b) => rows.Correlation(random[a], random[b]));
        }

        var used = promise.Quantities();
        return RankOf(used.Length, (a, b) => quantities.Between(used[a], used[b]));

        int RankOf(int size, Func<int, int, double> covariance) =>
            CovarianceRoot.Pivoted(size, covariance, cancellation) is { } root ? CovarianceRoot.Rank(root) : size;
    }
}
