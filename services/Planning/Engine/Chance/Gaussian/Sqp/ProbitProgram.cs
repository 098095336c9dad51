using System.Numerics.Tensors;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The lifted model with its binaries fixed. Its nonlinear constraints are probit - surplus ≥ target for each promise,
/// and then the <see cref="MarginConstraints"/> of each random matrix.
/// </summary>
internal sealed class ProbitProgram : INonlinearProgram
{
    // Keeps the quadratic subproblems strictly convex, and hardly shortens a step.
    private const double LeastCurvature = 1e-3;

    // A limit's risk has a second derivative of z times its first, and more where its neighbours are correlated.
    private const double MarginCurvature = 3;

    // A position's unit is a deviation, but at least this share of its row's size, so that few steps cross its range.
    private const double LeastReach = 0.01;

    // Stands in for the probit of a probability of 0.
    private const double LeastProbit = -1e4;

    private readonly LiftedModel lifted;
    private readonly SmoothPromise[] promises;
    private readonly MarginConstraints[] margins;
    private readonly int[][] variables;
    private readonly double[] gradient;

    /// <param name="lifted">The linear part.</param>
    /// <param name="promises">The probits.</param>
    /// <param name="goal">What to minimise.</param>
    /// <param name="start">A plan, whose binaries are kept.</param>
    /// <param name="cancellation">Ends the work.</param>
    public ProbitProgram(
        LiftedModel lifted, SmoothPromise[] promises, Goal goal, double[] start, CancellationToken cancellation)
    {
        this.lifted = lifted;
        this.promises = promises;
        var matrices = lifted.Matrices.OfType<MatrixRows>();
        margins = [.. matrices.Select(one => new MarginConstraints(one, start, cancellation))];
        int[] nonlinear = [.. promises.SelectMany(promise => promise.Variables).Distinct()];
        NonlinearCount = nonlinear.Length;
        Scaled = new ScaledRegion(lifted.Region, lifted.Region.RowCount, Units(nonlinear));
        Scaled.SetBounds(lifted.Surplus, goal == Goal.Cost ? Limits.Exactly(0) : lifted.Surpluses);
        Array.ForEach(lifted.Model.Binaries, j => Scaled.SetBounds(j, Limits.Exactly(start[j])));

        // The median, since one very dear variable that no plan uses would make all other costs look like rounding.
        var costs = Scaled.Scale(lifted.Objective(goal));
        var free = costs.Where(term => Region.Variables[term.Variable] is var (lower, upper) && lower < upper).ToList();
        GoalUnit = free.Select(term => Math.Abs(term.Coefficient)).Order().DefaultIfEmpty(1).ElementAt(free.Count / 2);
        gradient = new double[Region.VariableCount];
        free.ForEach(term => gradient[term.Variable] = term.Coefficient / GoalUnit);
        Offsets = new double[promises.Length];
        variables =
        [
            .. promises.Select(promise => promise.Variables.Append(lifted.Surplus).ToArray()),
            .. margins.SelectMany(constraints => constraints.Variables),
        ];
        Constraints = Array.ConvertAll(variables, own => new NonlinearConstraint([.. own.Select(Scaled.PlaceOf)]));
    }

    public ScaledRegion Scaled { get; }

    public double GoalUnit { get; }

    /// <summary>What each probit must exceed its target by, to make up for the error of its sample.</summary>
    public double[] Offsets { get; }

    public Polyhedron Region => Scaled.Region;

    public IReadOnlyList<NonlinearConstraint> Constraints { get; }

    public int NonlinearCount { get; }

    public async ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation)
    {
        var original = Scaled.Restore(point);
        var constraints = new List<(double Value, double[] Slopes)>();
        foreach (var (k, promise) in promises.Index())
        {
            var reading = await promise.ReadAsync(original, cancellation);
            var needed = original[lifted.Surplus] + lifted.Targets[k] + Offsets[k];
            constraints.Add((Math.Max(LeastProbit, reading.Value) - needed, [.. reading.Slopes, -1]));
        }

        constraints.AddRange(margins.SelectMany(ofPromise => ofPromise.At(original, cancellation)));
        return new Evaluation(
            point,
            TensorPrimitives.Dot<double>(gradient, point),
            gradient,
            [.. constraints.Select(constraint => constraint.Value)],
            [.. constraints.Zip(variables, (constraint, own) => PerUnit(own, constraint.Slopes))]);

        double[] PerUnit(int[] own, double[] slopes) => [.. own.Zip(slopes, (j, slope) => slope * Scaled.UnitOf(j))];
    }

    /// <summary>A probit bends most in the variables in which it is steepest.</summary>
    public void GuessCurvature(Evaluation at, ReadOnlySpan<double> multipliers, Span<double> diagonal)
    {
        diagonal.Fill(LeastCurvature);
        foreach (var (k, promise) in promises.Index())
        {
            var price = Math.Max(multipliers[k], 0.1);
            foreach (var (j, slope) in promise.Variables.Zip(at.Jacobian[k]))
            {
                // Between two limits a position has no slope, yet the probit bends.
                diagonal[Scaled.PlaceOf(j)] += price * (promise is MatrixPromise
                    ? MarginCurvature / 2 * Math.Abs(slope)
                    : (Math.Abs(slope) * Scaled.UnitOf(j)) + 0.003);
            }
        }

        var next = promises.Length;
        var original = Scaled.Restore(at.Point);
        foreach (var constraints in margins)
        {
            foreach (var (j, bend) in constraints.Curvature(original, [.. multipliers[next..]]))
            {
                diagonal[Scaled.PlaceOf(j)] += bend * Scaled.UnitOf(j) * Scaled.UnitOf(j);
            }

            // At the optimum a margin's price equals its worth above. Taking half of each keeps every step short.
            foreach (var margin in constraints.Margins)
            {
                var price = Math.Abs(multipliers[next] * at.Jacobian[next][^1]);
                diagonal[Scaled.PlaceOf(margin)] += MarginCurvature / 2 * price;
                next++;
            }
        }
    }

    /// <summary>The nonlinear variables, the surplus, and the other variables of the random matrices' rows.</summary>
    private Term[] Units(int[] nonlinear)
    {
        var positions = Enumerable.Range(0, promises.Length).Where(k => promises[k] is PositionPromise)
            .SelectMany(k => lifted.Positions[k].Zip(
                lifted.Rows[k].Sizes, (j, size) => new Term(j, 1 / Math.Max(1, LeastReach * size))));
        var steepest = margins.SelectMany(constraints => constraints.Steepness).Concat(positions)
            .Where(term => term.Coefficient > 0)
            .AggregateBy(term => term.Variable, 0.0, (most, term) => Math.Max(most, term.Coefficient))
            .ToDictionary();
        return
        [
            .. nonlinear.Append(lifted.Surplus).Union(steepest.Keys)
                .Select(j => new Term(j, 1 / steepest.GetValueOrDefault(j, 1))),
        ];
    }
}
