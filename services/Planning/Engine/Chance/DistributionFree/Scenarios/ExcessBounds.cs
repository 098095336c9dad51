using EnergyMesh.Contracts;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The big-M of a side with random coefficients (Song, Luedtke and Küçükyavuz 2014). While the side holds in one
/// scenario, its excess in another is bounded by a continuous knapsack. Of any scenarios that weigh more than may
/// fail, one holds, so a quantile of those bounds is a bound.
/// </summary>
internal sealed class ExcessBounds(ScenarioSample sample, ScenarioSide side, ChanceModel model)
{
    private readonly Limits[] bounds = Array.ConvertAll(side.Variables, j => model.Bounds[j]);
    private readonly double[] turns = new double[side.Variables.Length];
    private readonly double[] drops = new double[side.Variables.Length];

    /// <summary>No plan has a greater excess. It may be infinite, and a negative one need not be the least.</summary>
    public double Of(int scenario, double allowance)
    {
        var (found, weightBelowZero) = (new double[sample.Count], 0.0);
        var clearly = -1e-7 * (1 + Math.Abs(side.Constants[scenario]));
        for (var held = 0; held < found.Length; held++)
        {
            found[held] = Most(scenario, held);
            weightBelowZero += found[held] < clearly ? sample.Weights[held] : 0;
            if (weightBelowZero > allowance)
            {
                return clearly;
            }
        }

        return Math.Max(0, sample.Quantile(found.Index().OrderBy(entry => entry.Item), allowance));
    }

    /// <summary>Refuses a side that has no big-M in some scenario that may fail.</summary>
    /// <exception cref="InvalidInputException">Names a variable that needs a limit.</exception>
    public void Check(double allowance, CancellationToken cancellation)
    {
        var isOpen = bounds.Any(limits => double.IsInfinity(limits.Upper - limits.Lower));
        foreach (var scenario in Enumerable.Range(0, isOpen ? sample.Count : 0))
        {
            cancellation.ThrowIfCancellationRequested();
            var weight = 0.0;
            for (var held = 0; held < sample.Count && weight <= allowance; held++)
            {
                weight += Most(scenario, held) < double.PositiveInfinity ? sample.Weights[held] : 0;
            }

            if (weight <= allowance && sample.Weights[scenario] <= allowance)
            {
                throw Refusal();
            }
        }
    }

    public InvalidInputException Refusal()
    {
        var multiplied = side.Row.RandomTerms.Select(term => term.Variable).OfType<int>();
        var j = multiplied.Concat(side.Variables)
            .First(j => double.IsInfinity(model.Bounds[j].Upper - model.Bounds[j].Lower));
        return new InvalidInputException(
            $"variables[{j}].{(double.IsFinite(model.Bounds[j].Upper) ? "lower" : "upper")}",
            $"is infinite, so a row with \"{Violations.Excerpt(model.Study.Variables[j].Name)}\" and a random "
            + "coefficient can miss its limit by any amount in a scenario that fails. Give it a limit.");
    }

    /// <summary>
    /// The greatest a·x + c with b·x + d ≤ 0, by its dual: the least over λ ≥ 0 of the greatest (a - λb)·x + c - λd.
    /// As λ passes a[j] / b[j], variable j turns to its other limit, until the row holds.
    /// </summary>
    private double Most(int scenario, int held)
    {
        var (a, b) = (side.Coefficients[scenario], side.Coefficients[held]);
        var lambda = 0.0;
        for (var j = 0; j < a.Length; j++)
        {
            if (a[j] * b[j] > 0 && double.IsInfinity(Toward(j, a[j])))
            {
                lambda = Math.Max(lambda, a[j] / b[j]);
            }
        }

        var (excess, count) = (side.Constants[held], 0);
        for (var j = 0; j < a.Length; j++)
        {
            var turn = a[j] / b[j];
            excess += b[j] == 0 ? 0 : b[j] * Toward(j, turn > lambda ? b[j] : -b[j]);
            if (b[j] != 0 && turn > lambda)
            {
                (turns[count], drops[count]) = (turn, Math.Abs(b[j]) * (bounds[j].Upper - bounds[j].Lower));
                count++;
            }
        }

        turns.AsSpan(0, count).Sort(drops.AsSpan(0, count));
        for (var k = 0; k < count && excess > 0; k++)
        {
            (lambda, excess) = (turns[k], excess - drops[k]);
        }

        var most = side.Constants[scenario] - (lambda * side.Constants[held]);
        for (var j = 0; j < a.Length; j++)
        {
            var reduced = a[j] - (lambda * b[j]);
            most += Math.Abs(reduced) > 1e-14 * Math.Abs(a[j]) ? reduced * Toward(j, reduced) : 0;
        }

        return most;
    }

    private double Toward(int j, double direction) => direction > 0 ? bounds[j].Upper : bounds[j].Lower;
}
