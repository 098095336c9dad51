using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// Recomputes a result from the study's own lists. It proves the schedule feasible, and bounds the profit of every
/// other by relaxing the energy balances at the marginal values, which is valid whatever those are.
/// </summary>
internal static class StorageAudit
{
    private const double LevelTolerance = 1e-9;
    private const double GapTolerance = 1e-6;

    /// <returns>The upper bound.</returns>
    /// <exception cref="SolverException">A limit, a balance, the profit or the optimum is wrong.</exception>
    public static double Check(PumpedStorageStudy study, Tree tree, PumpedStorageResult result, bool claimsOptimum)
    {
        var (plant, hours, count) = (study.Plant, study.PeriodHours, tree.Parent.Count);
        var (mostOut, mostIn, efficiency) = (plant.MaxGenerationMw, plant.MaxPumpingMw, plant.Efficiency);
        var (initial, final) = (plant.InitialMwh, plant.HasFinalMwh ? plant.FinalMwh : plant.InitialMwh);
        var ceiling = Math.Min(plant.CapacityMwh, initial + (count * hours * mostIn));
        var slack = LevelTolerance * (ceiling + (hours * (mostOut + mostIn)));
        var parent = AsSpan(tree.Parent);
        var probability = AsSpan(tree.Probability);
        var price = AsSpan(study.PricePerMwh);
        var generation = AsSpan(result.GenerationMw);
        var pumping = AsSpan(result.PumpingMw);
        var level = AsSpan(result.LevelMwh);
        var value = AsSpan(result.MarginalValuePerMwh);

        using var scratch = new Scratch(count);
        var (valueOfChildren, hasChildren) = (scratch.Rent<double>(), scratch.Rent<bool>());
        var (profit, bound, size) = (0.0, 0.0, 0.0);
        for (var node = 0; node < count; node++)
        {
            var (sold, bought, chance) = (generation[node], pumping[node], probability[node]);
            var before = parent[node] < 0 ? initial : level[parent[node]];
            var imbalance = before + (hours * ((efficiency * bought) - sold)) - level[node];
            Require(sold >= 0 && sold <= mostOut && bought >= 0 && bought <= mostIn, "limit of a machine", node);
            Require(level[node] >= 0 && level[node] <= plant.CapacityMwh, "limit of the reservoir", node);
            Require(Math.Abs(imbalance) <= slack, "energy balance", node);

            profit += hours * chance * price[node] * (sold - bought);
            size += chance * (Math.Abs(price[node]) + Math.Abs(value[node]));
            bound += hours * chance * ((mostOut * Positive(price[node] - value[node]))
                + (mostIn * Positive((efficiency * value[node]) - price[node])));
            if (parent[node] < 0)
            {
                bound += chance * value[node] * initial;
            }
            else
            {
                valueOfChildren[parent[node]] += chance * value[node];
                hasChildren[parent[node]] = true;
            }
        }

        for (var node = 0; node < count; node++)
        {
            var gain = valueOfChildren[node] - (probability[node] * value[node]);
            bound += hasChildren[node] ? ceiling * Positive(gain) : final * gain;
            Require(hasChildren[node] || level[node] == final, "end level", node);
        }

        var allowed = size * (slack + (GapTolerance * Math.Min(ceiling, hours * (mostOut + mostIn))));
        if (!(Math.Abs(profit - result.ExpectedProfit) <= allowed))
        {
            throw Failure($"earns {profit}, not {result.ExpectedProfit}");
        }

        return bound - profit >= -allowed && (!claimsOptimum || bound - profit <= allowed)
            ? Math.Max(bound, result.ExpectedProfit)
            : throw Failure($"earns {profit}, against a bound of {bound}");
    }

    private static double Positive(double value) => double.MaxNative(0, value);

    private static void Require(bool holds, string what, int node)
    {
        if (!holds)
        {
            throw Broken(what, node);
        }
    }

    private static SolverException Broken(string what, int node) => Failure($"breaks the {what} at node {node}");

    private static SolverException Failure(string fault) => new($"The schedule failed its check: it {fault}.");
}
