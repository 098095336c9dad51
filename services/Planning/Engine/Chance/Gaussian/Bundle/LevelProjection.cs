using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The step of the level method (Lemaréchal, Nemirovskii and Nesterov): of the points that the cuts allow and that
/// reach a level of the goal, the nearest to the best plan. Distance is in the positions, each weighed by its slope,
/// since the probit bends most in the rows that carry the risk.
/// </summary>
internal sealed class LevelProjection(LiftedModel lifted)
{
    private const double LeastWeight = 0.03;
    private const double Memory = 0.5;

    private readonly Term[] positions = [.. lifted.Positions.SelectMany(row => row).Select(j => new Term(j, 1))];
    private readonly double[] weights = new double[lifted.Region.VariableCount];

    public void Learn(int promise, Reading reading)
    {
        var steepest = reading.Slopes.Select(Math.Abs).Append(1e-100).Max();
        foreach (var (j, slope) in lifted.Positions[promise].Zip(reading.Slopes))
        {
            weights[j] = (Memory * weights[j]) + ((1 - Memory) * Math.Abs(slope) / steepest);
        }
    }

    /// <param name="centre">The best point.</param>
    /// <param name="goal">What is minimised.</param>
    /// <param name="level">The value of it to reach.</param>
    /// <param name="cuts">The bundle.</param>
    /// <param name="choice">A point whose binaries are kept, if they are not relaxed.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <returns>Null if the quadratic program was too ill-conditioned to solve.</returns>
    public double[]? Project(
        double[] centre, Goal goal, double level, IEnumerable<Cut> cuts, double[]? choice, CancellationToken cancellation)
    {
        var surplus = goal == Goal.Cost ? 0 : -level;
        var scaled = new ScaledRegion(lifted.Region, lifted.CommonRowCount, positions);
        scaled.SetBounds(lifted.Surplus, Limits.Exactly(0));
        foreach (var j in choice is null ? [] : lifted.Model.Binaries)
        {
            scaled.SetBounds(j, Limits.Exactly(Math.Round(choice![j])));
        }

        foreach (var (k, rows) in lifted.Rows.Index())
        {
            var margin = lifted.Targets[k] + surplus;
            foreach (var (j, (lower, upper)) in lifted.Positions[k].Zip(rows.Limits))
            {
                scaled.SetBounds(j, new Limits(lower + margin, upper - margin));
            }
        }

        foreach (var cut in cuts)
        {
            scaled.AddRow(Limits.AtLeast(cut.Least + surplus), cut.Terms);
        }

        scaled.AddRow(Limits.AtMost(level), goal == Goal.Cost ? lifted.Costs : []);
        var distance = new QuadraticObjective(scaled.Region.VariableCount);
        foreach (var (place, (j, _)) in positions.Index())
        {
            distance.Diagonal[place] = weights[j] + LeastWeight;
            distance.Cost[place] = -distance.Diagonal[place] * centre[j];
        }

        var qp = new QpSolver(scaled.Region) { Cancellation = cancellation };
        var nearest = qp.Solve(distance, 1e-8);
        return nearest.Error <= 1e-5 ? scaled.Restore(nearest.Point) : null;
    }
}
