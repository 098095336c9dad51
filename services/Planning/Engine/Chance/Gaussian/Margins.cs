using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods that need no joint probability: each keeps every limit some deviations away.</summary>
internal static class Margins
{
    public static double Individual(Promise promise) => Probit.Of(promise.Reliability);

    /// <summary>Each limit of a random row gets an equal share of the risk.</summary>
    public static double Bonferroni(Promise promise) => -Probit.Of(
        (1 - promise.Reliability) / Math.Max(1, promise.RandomSideCount));

    public static double BonferroniSurplus(Promise promise) => Bonferroni(promise) - Individual(promise);

    public static ChancePlan Solve(ChanceMethod method, ChanceModel model, GaussianQuantities quantities, Effort effort)
    {
        var (name, deviations) = method switch
        {
            ChanceMethod.Individual => ("Individual chance constraints", Array.ConvertAll(model.Promises, Individual)),
            ChanceMethod.Bonferroni => ("Bonferroni's equal split", Array.ConvertAll(model.Promises, Bonferroni)),
            _ => ("Ellipsoidal robust counterpart", Array.ConvertAll(model.Promises, Radius)),
        };
        using var program = new MarginProgram(model, quantities.Mean, quantities.Between, effort.Cancellation);
        var isJoint = method != ChanceMethod.Individual
            || model.Promises.All(promise => BonferroniSurplus(promise) < 1e-9);
        var plan = ChancePlan.Of(name, model, program.Restrict(k => deviations[k], effort));
        var isRaised = model.Promises.Zip(deviations).Any(pair => pair.First.HasRandomMatrix && pair.Second < 0);
        return plan with
        {
            GuaranteesReliability = isJoint,
            Remark = isRaised ? "A row with a random matrix is not convex below 50%, so it was held to that." : "",
        };

        double Radius(Promise promise) => Math.Sqrt(
            ChiSquared.InvCDF(Math.Max(1, Rank(promise, quantities, effort.Cancellation)), promise.Reliability));
    }

    /// <summary>The ellipsoid is in the space of the rows, or of their quantities for a random matrix.</summary>
    private static int Rank(Promise promise, GaussianQuantities quantities, CancellationToken cancellation)
    {
        if (!promise.HasRandomMatrix)
        {
            var rows = new StandardRows(promise, quantities, [], cancellation);
            return RankOf(rows.Count, rows.Correlation);
        }

        var used = promise.Quantities();
        return RankOf(used.Length, (a, b) => quantities.Between(used[a], used[b]));

        int RankOf(int size, Func<int, int, double> covariance) =>
            CovarianceRoot.Pivoted(size, covariance, cancellation) is { } root ? CovarianceRoot.Rank(root) : size;
    }
}
