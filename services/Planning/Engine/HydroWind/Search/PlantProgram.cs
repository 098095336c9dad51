using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// The constraints (28)-(31), which the search for reliability and the search for profit share. The variables are the
/// needs, then the releases, then the levels, with the turbine's limit as the unit of power. The sale is what the
/// support leaves of the release, so "no negative sale" is a nonlinear constraint. Wind power is convex in the need,
/// so a step that keeps the linearised constraint keeps the true one.
/// </summary>
internal abstract class PlantProgram : INonlinearProgram
{
    private readonly HydroWindSystem system;
    private readonly ReliabilityGauge gauge;
    private readonly double promise;
    private readonly double[] stiffness;

    protected PlantProgram(HydroWindSystem system, ReliabilityGauge gauge, double promise)
    {
        (this.system, this.gauge, this.promise) = (system, gauge, promise);
        Constraints = [.. Periods.Select(t => new NonlinearConstraint([t, Release(t)]))];
        AddVariables();
        AddBalances();

        // The log probability bends over the distance that the chain moves in one period.
        var withPrevious = system.Wind.Correlations.Prepend(system.Wind.Correlations.FirstOrDefault());
        stiffness = [.. withPrevious.Select(correlation => 1.5 / Math.Sqrt(1 - (correlation * correlation)))];
    }

    public Polyhedron Region { get; } = new();

    public List<NonlinearConstraint> Constraints { get; }

    IReadOnlyList<NonlinearConstraint> INonlinearProgram.Constraints => Constraints;

    public int NonlinearCount => system.PeriodCount;

    protected IEnumerable<int> Periods => Enumerable.Range(0, NonlinearCount);

    private double Unit => system.Reservoir.MaxRelease;

    /// <summary>The best point with these needs.</summary>
    public double[] PointAt(double[] needs)
    {
        var plan = system.PlanFor(needs);
        var point = new double[Region.VariableCount];
        needs.CopyTo(point, 0);
        foreach (var t in Periods)
        {
            point[Release(t)] = (plan.SaleMw[t] + plan.SupportMw[t]) / Unit;
            point[Level(t)] = Region.Variables[Level(t)].Clamp(system.Reservoir.Level(plan.VolumeM3[t]) / Unit);
        }

        return point;
    }

    public async ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation)
    {
        var (sales, slopes) = (new double[NonlinearCount], new double[NonlinearCount][]);
        for (var t = 0; t < NonlinearCount; t++)
        {
            var (wind, slope) = system.Wind.Power(t, point[t]);
            sales[t] = point[Release(t)] - ((system.Study.DemandMw[t] - wind) / Unit);
            slopes[t] = [slope / Unit, 1];
        }

        // Measured against the risk that the promise allows, the surplus has the same scale at 0.5 as at 0.999.
        var (logReliability, gradient) = await gauge.LogAsync(point[..NonlinearCount], cancellation);
        var allowedRisk = Math.Max(1e-3, -Math.Log(promise));
        var surplus = (logReliability - Math.Log(promise)) / allowedRisk;
        return Combine(point, sales, slopes, surplus, [.. gradient.Select(slope => slope / allowedRisk)]);
    }

    public void GuessCurvature(Evaluation at, ReadOnlySpan<double> multipliers, Span<double> diagonal)
    {
        for (var t = 0; t < diagonal.Length; t++)
        {
            // At a solution a higher need gains as much water as it loses reliability. Before, take the larger.
            var (gain, loss) = (Math.Max(0, -at.Gradient[t]), Math.Max(0, at.Gradient[t]));
            gain += multipliers[t] * at.Jacobian[t][0];
            loss -= multipliers.Length > diagonal.Length ? multipliers[^1] * at.Jacobian[^1][t] : 0;
            diagonal[t] = stiffness[t] * Math.Max(Math.Max(gain, loss), 1e-8);
        }
    }

    /// <summary>Forms the objective and the constraints.</summary>
    /// <param name="point">The variables.</param>
    /// <param name="sales">The sale in each period.</param>
    /// <param name="slopes">Its derivatives in the period's need and release.</param>
    /// <param name="surplus">How far the reliability exceeds the promise.</param>
    /// <param name="surplusSlopes">Its derivative in each need.</param>
    protected abstract Evaluation Combine(
        double[] point, double[] sales, double[][] slopes, double surplus, double[] surplusSlopes);

    protected int Release(int t) => NonlinearCount + t;

    private int Level(int t) => (2 * NonlinearCount) + t;

    private void AddVariables()
    {
        foreach (var limits in system.NeedLimits)
        {
            Region.AddVariable(limits);
        }

        foreach (var _ in Periods)
        {
            Region.AddVariable(new Limits(0, 1));
        }

        foreach (var (lower, upper) in system.Reservoir.Levels)
        {
            Region.AddVariable(new Limits(lower / Unit, upper / Unit));
        }
    }

    // Spill needs no variable: it is the slack of the balance.
    private void AddBalances()
    {
        foreach (var t in Periods)
        {
            var inflow = system.Reservoir.Inflow[t] / Unit;
            Term[] before = t == 0 ? [] : [new Term(Level(t - 1), -1)];
            Region.AddRow(
                system.Reservoir.CanSpill ? Limits.AtMost(inflow) : Limits.Exactly(inflow),
                [new Term(Level(t), 1), new Term(Release(t), 1), .. before]);
        }
    }
}
