using System.Numerics.Tensors;

namespace EnergyMesh.Optimization;

/// <summary>
/// Sequential quadratic programming (Nocedal and Wright, chapter 18), with elastic subproblems, a limited-memory
/// Hessian and a line search on the ℓ1 merit function. A step costs time linear in the size of a banded problem.
/// </summary>
public sealed class SqpSolver
{
    private const double FirstShortfallPrice = 1e3;
    private const double LastShortfallPrice = 1e7;
    private const double LeastMoveLimit = 0.01;
    private const int MaxBacktracks = 12;

    private readonly INonlinearProgram program;
    private readonly SqpOptions options;
    private readonly Subproblem subproblem;
    private readonly QuasiNewton hessian;
    private readonly MeritFunction merit;
    private double[] multipliers;
    private double shortfallPrice = FirstShortfallPrice;
    private double moveLimit;
    private Evaluation? best;

    private SqpSolver(INonlinearProgram program, SqpOptions options, CancellationToken cancellation)
    {
        (this.program, this.options) = (program, options);
        subproblem = new Subproblem(program, cancellation);
        moveLimit = options.MoveLimit;
        hessian = new QuasiNewton(program.NonlinearCount);
        merit = new MeritFunction(program.Constraints);
        multipliers = new double[program.Constraints.Count];
    }

    /// <summary>Finds a local minimum. A start outside the polyhedron is first moved to its nearest point.</summary>
    public static async Task<SqpResult> MinimiseAsync(
        INonlinearProgram program, double[] start, SqpOptions options, CancellationToken cancellation)
    {
        var solver = new SqpSolver(program, options, cancellation);
        return Project(program.Region, start, cancellation) is { } inside
            ? await solver.IterateAsync(await program.EvaluateAsync(inside, cancellation), cancellation)
            : new SqpResult(SqpStatus.Infeasible, null, solver.multipliers, 0);
    }

    private static double[]? Project(Polyhedron region, double[] start, CancellationToken cancellation)
    {
        if (region.Violation(start) <= 1e-8)
        {
            return Clamp(region, [.. start]);
        }

        var distance = new QuadraticObjective(start.Length);
        Array.Fill(distance.Diagonal, 1);
        TensorPrimitives.Negate<double>(start, distance.Cost);
        var nearest = new QpSolver(region) { Cancellation = cancellation }.Solve(distance);
        return nearest.Error <= 1e-7 ? Clamp(region, nearest.Point) : null;
    }

    private static double[] Clamp(Polyhedron region, double[] point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = region.Variables[i].Clamp(point[i]);
        }

        return point;
    }

    private async Task<SqpResult> IterateAsync(Evaluation current, CancellationToken cancellation)
    {
        for (var iteration = 0; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            merit.Visit(current);
            var feasible = Violation(current) <= options.FeasibilityTolerance;
            best = feasible && !(best?.Objective <= current.Objective) ? current : best;
            if (best?.Objective <= options.Target || iteration == options.MaxIterations)
            {
                return End(best?.Objective <= options.Target ? SqpStatus.TargetReached : SqpStatus.IterationLimit);
            }

            Evaluation? next = null;
            if (Propose(current) is { } step)
            {
                var promise = merit.Promise(current, step);
                var stationary = promise <= options.Tolerance * (1 + Math.Abs(current.Objective));
                if (stationary && feasible)
                {
                    best = current;
                    return End(SqpStatus.Converged);
                }

                if (Stuck(current, step, promise))
                {
                    if (shortfallPrice >= LastShortfallPrice)
                    {
                        return End(SqpStatus.Infeasible);
                    }

                    shortfallPrice *= 100;
                    continue;
                }

                next = await SearchAsync(current, step, promise, cancellation);
            }

            if (next is not null)
            {
                Learn(current, next);
                current = next;
                options.OnStep?.Invoke(current);
            }
            else if (hessian.IsEmpty)
            {
                return End(SqpStatus.Stalled);
            }
            else
            {
                hessian.Forget();
            }

            SqpResult End(SqpStatus status) => new(status, best, multipliers, iteration);
        }
    }

    private Proposal? Propose(Evaluation current)
    {
        program.GuessCurvature(current, multipliers, subproblem.Objective.Diagonal.AsSpan(0, program.NonlinearCount));
        hessian.Apply(subproblem.Objective);
        var step = subproblem.Solve(current, shortfallPrice, moveLimit, options.Tolerance);
        if (step is not null)
        {
            multipliers = step.Multipliers;
            merit.Reweigh(multipliers);
        }

        return step;
    }

    // The model would rather pay for missing a constraint than move.
    private bool Stuck(Evaluation current, Proposal step, double promise) =>
        step.Shortfalls.Any(shortfall => shortfall > options.FeasibilityTolerance)
        && promise <= 1e-6 * (merit.Value(current) - current.Objective);

    /// <summary>Backtracks, each time to the minimum of the parabola through what is known of the merit.</summary>
    private async Task<Evaluation?> SearchAsync(
        Evaluation current, Proposal step, double promise, CancellationToken cancellation)
    {
        var length = 1.0;
        for (var attempt = 0; attempt < MaxBacktracks; attempt++)
        {
            var point = new double[current.Point.Length];
            TensorPrimitives.MultiplyAdd(step.Direction, length, current.Point, point);
            var trial = await program.EvaluateAsync(Clamp(program.Region, point), cancellation);
            var value = merit.Value(trial);
            if (double.IsFinite(value) && value <= merit.Reference - (1e-4 * length * promise))
            {
                AdaptMoveLimit(step, length);
                return trial;
            }

            var vertex = length * promise / (2 * (value - merit.Value(current) + (length * promise)));
            length *= vertex > 0.1 ? Math.Min(vertex, 0.5) : 0.1;
        }

        return null;
    }

    // Where the curvature is negative the model is too bold. The next step stays near what the last one achieved.
    private void AdaptMoveLimit(Proposal step, double length)
    {
        var moved = length * step.Direction.Take(program.NonlinearCount).Select(Math.Abs).DefaultIfEmpty().Max();
        var wanted = length < 1 ? Math.Max(1.5 * moved, LeastMoveLimit) : Math.Max(2 * moved, moveLimit);
        moveLimit = Math.Min(wanted, options.MoveLimit);
    }

    private void Learn(Evaluation from, Evaluation to)
    {
        var count = program.NonlinearCount;
        var (step, change) = (new double[count], new double[count]);
        TensorPrimitives.Subtract<double>(to.Point.AsSpan(0, count), from.Point.AsSpan(0, count), step);
        TensorPrimitives.Subtract<double>(to.Gradient.AsSpan(0, count), from.Gradient.AsSpan(0, count), change);
        for (var i = 0; i < multipliers.Length; i++)
        {
            var variables = program.Constraints[i].Variables;
            for (var k = 0; k < variables.Length; k++)
            {
                if (variables[k] < count)
                {
                    change[variables[k]] -= multipliers[i] * (to.Jacobian[i][k] - from.Jacobian[i][k]);
                }
            }
        }

        hessian.Remember(step, change);
    }

    private double Violation(Evaluation at) => program.Constraints
        .Select((constraint, i) => constraint.Violation(at.Constraints[i]))
        .Aggregate(0.0, Math.Max);
}
