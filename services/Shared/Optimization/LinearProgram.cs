namespace EnergyMesh.Optimization;

/// <param name="Point">The variables, near the centre of the optimal face.</param>
/// <param name="Bound">No feasible point is better. This holds even if the solve did not converge.</param>
public sealed record LinearSolution(double[] Point, double Bound);

/// <summary>A linear objective to maximise over a polyhedron, with a bound that weak duality proves.</summary>
public sealed class LinearProgram
{
    // The solver starts its multipliers near one, which suits costs a little above that.
    private const double LargestCost = 5;

    private readonly Polyhedron region = new();
    private readonly List<double> gains = [];
    private readonly List<Limits> ranges = [];

    /// <param name="limits">The variable's limits.</param>
    /// <param name="reach">A size that it need not exceed in an optimum. It stands in for an infinite limit.</param>
    /// <returns>The variable's index.</returns>
    public int AddVariable(Limits limits, double reach = double.PositiveInfinity)
    {
        gains.Add(0);
        ranges.Add(new Limits(limits.Clamp(-reach), limits.Clamp(reach)));
        return region.AddVariable(limits);
    }

    /// <returns>The row's index.</returns>
    public int AddRow(Limits limits, params ReadOnlySpan<Term> row) => region.AddRow(limits, row);

    /// <summary>Adds a multiple of these terms to the objective.</summary>
    public void AddGain(double weight, params ReadOnlySpan<Term> terms)
    {
        foreach (var term in terms)
        {
            gains[term.Variable] += weight * term.Coefficient;
        }
    }

    public LinearSolution Maximize(double tolerance, CancellationToken cancellation)
    {
        var scale = LargestCost / Math.Max(gains.Max(Math.Abs), 1e-100);
        var objective = new QuadraticObjective(gains.Count);
        for (var i = 0; i < gains.Count; i++)
        {
            objective.Cost[i] = -gains[i] * scale;
        }

        var solution = new QpSolver(region) { Cancellation = cancellation }.Solve(objective, tolerance);
        var multipliers = new double[region.RowCount];
        for (var row = 0; row < multipliers.Length; row++)
        {
            var multiplier = -solution.Multipliers[row] / scale;
            multipliers[row] = double.IsFinite(Support(region.Rows[row], multiplier)) ? multiplier : 0;
        }

        return new LinearSolution(solution.Point, Bound(multipliers));
    }

    /// <summary>The most that a multiple of a value between these limits can be.</summary>
    private static double Support(Limits limits, double factor) =>
        factor == 0 ? 0 : factor * (factor > 0 ? limits.Upper : limits.Lower);

    // For any y, cᵀx = yᵀ(Ax) + (c - Aᵀy)ᵀx, and each summand on the right has a limit.
    private double Bound(double[] multipliers)
    {
        var priced = new double[gains.Count];
        region.AddTransposed(multipliers, priced);
        var bound = 0.0;
        for (var row = 0; row < multipliers.Length; row++)
        {
            bound += Support(region.Rows[row], multipliers[row]);
        }

        for (var i = 0; i < priced.Length; i++)
        {
            bound += Support(ranges[i], gains[i] - priced[i]);
        }

        return bound;
    }
}
