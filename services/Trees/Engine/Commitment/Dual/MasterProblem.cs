using System.Numerics.Tensors;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Maximises the cuts' model of the dual function, less |y - centre|² / 2t. It is solved in the weights of the cuts:
/// for given weights the best y is explicit, and the value is convex and piecewise quadratic, with the cuts' values
/// at y as its gradient. Each round minimises the current piece by moving weight between pairs of cuts, and then
/// searches along that direction. Any weights give usable multipliers, so it need not be solved exactly.
/// </summary>
internal sealed class MasterProblem(Relaxation relaxation, Bundle bundle)
{
    private const int MostRounds = 5;
    private const int MostSweeps = 200;
    private const double Accuracy = 0.05;

    private readonly double[] supply = new double[relaxation.NeedAbove.Length];
    private readonly double[] change = new double[relaxation.NeedAbove.Length];
    private readonly double[] values = new double[bundle.Cuts.Length];
    private readonly double[] direction = new double[bundle.Cuts.Length];

    /// <returns>The rise above the centre's value that the weighted cuts predict at the multipliers.</returns>
    public double Solve(double[] centre, double centreValue, double step, double[] multipliers)
    {
        bundle.Combine(bundle.Weights, supply);
        Respond(centre, step, 0, multipliers);
        for (var round = 0; ; round++)
        {
            for (var slot = 0; slot < values.Length; slot++)
            {
                values[slot] = bundle.Cuts[slot]?.ValueAt(multipliers) ?? double.PositiveInfinity;
            }

            var (mean, slack) = Measure(bundle.Weights);
            var predicted = relaxation.WorthOfNeed(multipliers) + mean - centreValue;
            if (round == MostRounds || (round > 0 && slack <= 4 * Accuracy * predicted))
            {
                return predicted;
            }

            bundle.FreeWhereNonZero(multipliers);
            MinimizePiece(step, predicted);
            Advance(centre, step, multipliers);
        }
    }

    /// <summary>The weighted value of the cuts, and how far it lies above the model, which takes the least.</summary>
    private (double Mean, double Slack) Measure(double[] weights)
    {
        var (mean, model) = (0.0, 0.0);
        for (var first = 0; first < values.Length; first += bundle.SlotsPerGroup)
        {
            var least = double.PositiveInfinity;
            for (var slot = first; slot < first + bundle.SlotsPerGroup; slot++)
            {
                mean += weights[slot] > 0 ? weights[slot] * values[slot] : 0;
                least = double.MinNative(least, values[slot]);
            }

            model += least;
        }

        return (mean, mean - model);
    }

    private void MinimizePiece(double step, double predicted)
    {
        bundle.Weights.CopyTo(direction, 0);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (var first = 0; first < values.Length; first += bundle.SlotsPerGroup)
            {
                predicted -= ShiftWeight(first, step);
            }

            if (sweep % 4 == 3 && Measure(direction).Slack <= Accuracy * predicted)
            {
                break;
            }
        }

        TensorPrimitives.Subtract<double>(direction, bundle.Weights, direction);
    }

    /// <summary>Moves weight to a group's lowest cut from the cut that gains most by it.</summary>
    /// <returns>Twice the gain, which is about how far the predicted rise falls.</returns>
    private double ShiftWeight(int first, double step)
    {
        var (products, end, to) = (bundle.Products, first + bundle.SlotsPerGroup, first);
        for (var slot = first + 1; slot < end; slot++)
        {
            to = values[slot] < values[to] ? slot : to;
        }

        var (from, amount, gain) = (-1, 0.0, 0.0);
        for (var slot = first; slot < end; slot++)
        {
            if (direction[slot] > 0 && values[slot] - values[to] is > 0 and var slope)
            {
                var curvature = step * (products[slot][slot] + products[to][to] - (2 * products[to][slot]));
                var moved = curvature * direction[slot] > slope ? slope / curvature : direction[slot];
                if (moved * ((2 * slope) - (moved * curvature)) is var twice && twice > gain)
                {
                    (from, amount, gain) = (slot, moved, twice);
                }
            }
        }

        if (from >= 0)
        {
            direction[from] -= amount;
            direction[to] += amount;
            TensorPrimitives.MultiplyAdd<double>(products[to], step * amount, values, values);
            TensorPrimitives.MultiplyAdd<double>(products[from], -step * amount, values, values);
        }

        return gain;
    }

    // The slope along the direction rises, so bisection finds where it passes 0.
    private void Advance(double[] centre, double step, double[] multipliers)
    {
        bundle.Combine(direction, change);
        var cost = Enumerable.Range(0, direction.Length).Sum(slot => direction[slot] * bundle.Cuts[slot]?.Cost ?? 0);
        var (low, high, length) = (0.0, 1.0, 1.0);
        for (var halving = 0; halving < 30; halving++)
        {
            Respond(centre, step, length, multipliers);
            (low, high) = cost <= TensorPrimitives.Dot<double>(multipliers, change) ? (length, high) : (low, length);
            if (high - low <= 0.07 * high)
            {
                break;
            }

            length = (low + high) / 2;
        }

        Respond(centre, step, length, multipliers);
        TensorPrimitives.MultiplyAdd<double>(change, length, supply, supply);
        foreach (var (slot, weight) in bundle.Weights.Index())
        {
            bundle.Weights[slot] = weight + (length * direction[slot]) is > 1e-14 and var moved ? moved : 0;
        }
    }

    /// <summary>A price moves with what the supply leaves unmet, and rests at 0 between the two needs.</summary>
    private void Respond(double[] centre, double step, double length, double[] multipliers)
    {
        var (above, below) = (relaxation.NeedAbove, relaxation.NeedBelow);
        for (var j = 0; j < multipliers.Length; j++)
        {
            var moved = centre[j] - (step * (supply[j] + (length * change[j])));
            multipliers[j] = double.MaxNative(0, moved + (step * above[j]))
                + double.MinNative(0, moved + (step * below[j]));
        }
    }
}
