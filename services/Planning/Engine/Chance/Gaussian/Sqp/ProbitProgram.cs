using System.Numerics.Tensors;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The lifted model with its binaries fixed, and with probit - surplus ≥ target for each promise.</summary>
internal sealed class ProbitProgram : INonlinearProgram
{
    private readonly LiftedModel lifted;
    private readonly SmoothPromise[] promises;
    private readonly double[] gradient;

    /// <param name="lifted">The linear part.</param>
    /// <param name="promises">The probits.</param>
    /// <param name="units">For each variable of a promise, the change that moves a row by about a deviation.</param>
    /// <param name="goal">What to minimise.</param>
    /// <param name="start">A plan, whose binaries are kept.</param>
    public ProbitProgram(LiftedModel lifted, SmoothPromise[] promises, Term[] units, Goal goal, double[] start)
    {
        (this.lifted, this.promises, NonlinearCount) = (lifted, promises, units.Length);
        Scaled = new ScaledRegion(lifted.Region, lifted.Region.RowCount, [.. units, new(lifted.Surplus, 1)]);
        Scaled.SetBounds(lifted.Surplus, goal == Goal.Cost ? Limits.Exactly(0) : lifted.Surpluses);
        Array.ForEach(lifted.Model.Binaries, j => Scaled.SetBounds(j, Limits.Exactly(start[j])));

        var costs = Scaled.Scale(lifted.Objective(goal));
        var free = costs.Where(term => Region.Variables[term.Variable] is var (lower, upper) && lower < upper).ToList();
        GoalUnit = free.Count == 0 ? 1 : free.Max(term => Math.Abs(term.Coefficient));
        gradient = new double[Region.VariableCount];
        free.ForEach(term => gradient[term.Variable] = term.Coefficient / GoalUnit);
        Margins = new double[promises.Length];
        Constraints =
        [
            .. promises.Select(promise => new NonlinearConstraint(
                [.. promise.Variables.Append(lifted.Surplus).Select(Scaled.PlaceOf)])),
        ];
    }

    public ScaledRegion Scaled { get; }

    public double GoalUnit { get; }

    /// <summary>What each probit must exceed its target by, to cover the error of its sample.</summary>
    public double[] Margins { get; }

    public Polyhedron Region => Scaled.Region;

    public IReadOnlyList<NonlinearConstraint> Constraints { get; }

    public int NonlinearCount { get; }

    public async ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation)
    {
        var original = Scaled.Restore(point);
        var (values, jacobian) = (new double[promises.Length], new double[promises.Length][]);
        foreach (var (k, promise) in promises.Index())
        {
            var reading = await promise.ReadAsync(original, cancellation);
            values[k] = Math.Max(-1e4, reading.Value) - original[lifted.Surplus] - lifted.Targets[k] - Margins[k];
            jacobian[k] = [.. Scaled.Scale(Slopes(promise, reading.Slopes)).Select(term => term.Coefficient)];
        }

        return new Evaluation(point, TensorPrimitives.Dot<double>(gradient, point), gradient, values, jacobian);
    }

    /// <summary>A probit bends most in the variables in which it is steepest.</summary>
    public void GuessCurvature(Evaluation at, ReadOnlySpan<double> multipliers, Span<double> diagonal)
    {
        diagonal.Fill(1e-3);
        foreach (var (k, constraint) in Constraints.Index())
        {
            foreach (var (place, slope) in constraint.Variables.Zip(at.Jacobian[k]).SkipLast(1))
            {
                diagonal[place] += Math.Max(multipliers[k], 0.1) * (Math.Abs(slope) + 0.003);
            }
        }
    }

    private Term[] Slopes(SmoothPromise promise, double[] slopes) =>
        [.. promise.Variables.Zip(slopes, (j, slope) => new Term(j, slope)), new(lifted.Surplus, -1)];
}
