using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The step of the level method (Lemaréchal, Nemirovskii and Nesterov): of the points that the cuts allow and that
/// reach a level of the goal, the nearest to the best plan. Distance is in the positions, each weighed by its slope,
/// since the probit bends most in the rows that carry the risk.
/// </summary>
internal sealed class LevelProjection(LiftedModel lifted)
{
    // A weight is a running mean of the slope's share of the steepest, so that the distance changes slowly.
    private const double LeastWeight = 0.01;
    private const double Memory = 0.8;

    // A cut that has been slack for this many steps leaves the bundle. The outer model keeps it.
    private const int MostIdleSteps = 8;

    private readonly Term[] positions = [.. lifted.Positions.SelectMany(row => row).Select(j => new Term(j, 1))];
    private readonly double[] weights = new double[lifted.Region.VariableCount];
    private readonly List<(Cut Cut, int LastTight)> bundle = [];
    private int stepCount;

    public void Add(Cut cut) => bundle.Add((cut, stepCount));

    public void Learn(int promise, Reading reading)
    {
        var steepest = reading.Slopes.Select(Math.Abs).Append(1e-100).Max();
        foreach (var (j, slope) in lifted.Positions[promise].Zip(reading.Slopes))
        {
            weights[j] = (Memory * weights[j]) + ((1 - Memory) * Math.Abs(slope) / steepest);
        }
    }

    /// <param name="centre">The best point.</param>
    /// <param name="budget">The most that the point may cost.</param>
    /// <param name="surplus">What the cuts must leave.</param>
    /// <param name="choice">A point whose binaries are kept, if they are not relaxed.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <returns>Null if the quadratic program was too ill-conditioned to solve.</returns>
    public double[]? Project(
        double[] centre, double budget, double surplus, double[]? choice, CancellationToken cancellation)
    {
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

        foreach (var (cut, _) in bundle)
        {
            scaled.AddRow(Limits.AtLeast(cut.Least + surplus), cut.Terms);
        }

        scaled.AddRow(Limits.AtMost(budget), double.IsFinite(budget) ? lifted.Objective(Goal.Cost) : []);
        var distance = new QuadraticObjective(scaled.Region.VariableCount);
        foreach (var (place, (j, _)) in positions.Index())
        {
            distance.Diagonal[place] = weights[j] + LeastWeight;
            distance.Cost[place] = -distance.Diagonal[place] * centre[j];
        }

        var nearest = new QpSolver(scaled.Region) { Cancellation = cancellation }.Solve(distance, 1e-8);
        if (!(nearest.Error <= 1e-5))
        {
            return null;
        }

        var point = scaled.Restore(nearest.Point);
        Prune(point, surplus);
        return point;
    }

    private void Prune(double[] point, double surplus)
    {
        stepCount++;
        for (var i = 0; i < bundle.Count; i++)
        {
            var cut = bundle[i].Cut;
            var isTight = new Affine(-cut.Least - surplus, cut.Terms).At(point) < 1e-5;
            bundle[i] = (cut, isTight ? stepCount : bundle[i].LastTight);
        }

        bundle.RemoveAll(entry => stepCount - entry.LastTight > MostIdleSteps);
    }
}
