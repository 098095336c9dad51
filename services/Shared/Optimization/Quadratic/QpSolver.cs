using System.Numerics.Tensors;

namespace EnergyMesh.Optimization;

/// <summary>
/// Minimises convex quadratic (or linear) objectives over one polyhedron, by Mehrotra's predictor-corrector
/// interior-point method. The pattern is analysed once; limits and coefficients may change between solves. Variables
/// and costs should be scaled to about one. An instance serves one thread at a time.
/// </summary>
public sealed class QpSolver
{
    private const int MaxIterations = 100;
    private const int Patience = 15;
    private const double Far = 1e7;

    private readonly Polyhedron region;
    private readonly Barrier barrier = new();
    private readonly int variableCount;

    // These hold the variables, and then the rows.
    private readonly Limits[] limits;
    private readonly double[] values;
    private readonly double[] multipliers;
    private readonly double[] weights;
    private readonly double[] forces;
    private readonly double[] solution;
    private readonly double[] steps;

    private readonly double[] gradient;
    private readonly double[] dualResidual;

    public QpSolver(Polyhedron region)
    {
        this.region = region;
        variableCount = region.VariableCount;
        var size = variableCount + region.RowCount;
        limits = new Limits[size];
        (values, multipliers, weights) = (new double[size], new double[size], new double[size]);
        (forces, solution, steps) = (new double[size], new double[size], new double[size]);
        (gradient, dualResidual) = (new double[variableCount], new double[variableCount]);
    }

    /// <summary>Ends a solve, also within an iteration.</summary>
    public CancellationToken Cancellation { get; init; }

    private NewtonSystem Newton => field ??= new NewtonSystem(region, Cancellation);

    private Span<double> Point => values.AsSpan(0, variableCount);

    public QpSolution Solve(QuadraticObjective objective, double tolerance = 1e-9)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(objective.Cost.Length, variableCount);
        Start(objective);
        var (point, rowMultipliers) = (new double[variableCount], new double[region.RowCount]);
        var best = new QpSolution(QpStatus.NotConverged, point, rowMultipliers, double.NaN, double.PositiveInfinity);
        if (Array.Exists(limits, range => range.Lower > range.Upper))
        {
            return best with { Status = QpStatus.Infeasible };
        }

        var careful = false;
        for (int iteration = 0, bestIteration = 0; iteration < MaxIterations; iteration++)
        {
            Cancellation.ThrowIfCancellationRequested();
            var (value, error, provesInfeasible) = Measure(objective);
            if (error < best.Error)
            {
                Point.CopyTo(point);
                multipliers.AsSpan(variableCount).CopyTo(rowMultipliers);
                (best, bestIteration) = (best with { Objective = value, Error = error }, iteration);
            }

            if (error <= tolerance || provesInfeasible)
            {
                return best with { Status = error <= tolerance ? QpStatus.Optimal : QpStatus.Infeasible };
            }

            var atRoundingLevel = best.Error < 1e-6 && iteration > bestIteration + Patience;
            if (atRoundingLevel || !double.IsFinite(error))
            {
                break;
            }

            // Mehrotra's long steps can cycle on a quadratic objective. Short, well-centred ones cannot.
            careful |= iteration > bestIteration + 5;
            Iterate(careful);
        }

        return best;
    }

    private void Start(QuadraticObjective objective)
    {
        region.Variables.CopyTo(limits);
        region.Rows.CopyTo(limits.AsSpan(variableCount));
        for (var i = 0; i < variableCount; i++)
        {
            values[i] = limits[i].Clamp(0);
        }

        region.Multiply(Point, values.AsSpan(variableCount));
        Array.Clear(multipliers);
        barrier.Reset(limits, values, objective.Cost);
        Newton.Reset(objective);
    }

    /// <summary>Computes the residuals of the optimality conditions, and the weights for the next step.</summary>
    private (double Value, double Error, bool ProvesInfeasible) Measure(QuadraticObjective objective)
    {
        region.Multiply(Point, values.AsSpan(variableCount));
        var (primal, support) = MeasureLimits();

        objective.Multiply(Point, gradient);
        var curvature = TensorPrimitives.Dot<double>(gradient, Point);
        var value = TensorPrimitives.Dot<double>(objective.Cost, Point) + (curvature / 2);
        TensorPrimitives.Add<double>(gradient, objective.Cost, gradient);

        multipliers.AsSpan(0, variableCount).CopyTo(dualResidual);
        region.AddTransposed(multipliers.AsSpan(variableCount), dualResidual);
        var (dual, reach) = (0.0, 0.0);
        for (var i = 0; i < variableCount; i++)
        {
            var (pull, (lower, upper)) = (dualResidual[i], limits[i]);
            reach += pull * (pull > 0 ? double.MinNative(upper, Far) : double.MaxNative(lower, -Far));

            // A fixed variable's multiplier is free, and takes up whatever is left.
            dualResidual[i] = lower == upper ? 0 : pull - gradient[i];
            dual = double.MaxNative(dual, Math.Abs(dualResidual[i]) / (1 + Math.Abs(gradient[i])));
        }

        // Farkas: every feasible x has pullᵀx ≥ support, and no x within its limits gets beyond the reach.
        var provesInfeasible = support - reach > 1e-3 * (1 + Math.Abs(reach));
        return (value, Math.Max(Math.Max(primal, dual), barrier.Gap / (1 + Math.Abs(value))), provesInfeasible);
    }

    private (double Residual, double Support) MeasureLimits()
    {
        var (residual, support) = (0.0, 0.0);
        for (var i = 0; i < limits.Length; i++)
        {
            var (lower, upper) = limits[i];
            if (lower == upper)
            {
                weights[i] = double.PositiveInfinity;
                residual = double.MaxNative(residual, Math.Abs(values[i] - lower) / (1 + Math.Abs(lower)));
                support += multipliers[i] * lower;
            }
            else
            {
                (weights[i], multipliers[i]) = (0, 0);
            }
        }

        var sides = barrier.Measure(values, multipliers, weights);
        return (Math.Max(residual, sides.Residual), support + sides.Support);
    }

    private void Iterate(bool careful)
    {
        Newton.Factor(weights);
        var length = Math.Min(1, Direction(target: 0, correct: false));
        if (barrier.Count > 0)
        {
            // After a short predictor its second-order term is no guide, and would throw the step off.
            var shrink = barrier.GapAfter(length) / barrier.Gap;
            var target = Math.Clamp(shrink * shrink * shrink, careful ? 0.2 : 0, 1) * barrier.Gap / barrier.Count;
            length = Math.Min(1, (careful ? 0.9 : 0.995) * Direction(target, correct: !careful && length > 0.1));
        }

        barrier.Advance(length);
        TensorPrimitives.MultiplyAdd(steps.AsSpan(0, variableCount), length, Point, Point);
        var rows = multipliers.AsSpan(variableCount);
        TensorPrimitives.MultiplyAdd(solution.AsSpan(variableCount), -length, rows, rows);
    }

    /// <summary>Computes a Newton step, and returns the length at which it would leave the interior.</summary>
    private double Direction(double target, bool correct)
    {
        Array.Clear(forces);
        barrier.Aim(target, correct, forces);
        TensorPrimitives.Add(forces.AsSpan(0, variableCount), dualResidual, solution.AsSpan(0, variableCount));
        for (var i = variableCount; i < solution.Length; i++)
        {
            var isEquation = double.IsInfinity(weights[i]);
            solution[i] = isEquation ? limits[i].Lower - values[i] : weights[i] > 0 ? forces[i] / weights[i] : 0;
        }

        Newton.Solve(solution);
        solution.AsSpan(0, variableCount).CopyTo(steps);
        region.Multiply(solution, steps.AsSpan(variableCount));
        for (var i = variableCount; i < solution.Length; i++)
        {
            // On a tight row the product A·step is all rounding, while the multiplier's step is accurate.
            steps[i] = weights[i] > 1 ? (forces[i] + solution[i]) / weights[i] : steps[i];
        }

        return barrier.Follow(steps);
    }
}
