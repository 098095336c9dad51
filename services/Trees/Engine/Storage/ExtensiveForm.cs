using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using EnergyMesh.Trees.V1;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>Problem (49)-(55) as one linear program in OR-Tools: the oracle and the baseline.</summary>
public sealed class ExtensiveForm : IDisposable
{
    public const int MaxNodes = 50_000;

    private readonly Variable[] levels;
    private readonly double scale;

    /// <param name="tree">The scenarios.</param>
    /// <param name="plant">A valid plant.</param>
    /// <param name="hours">The length of a period.</param>
    /// <param name="weight">Probability times price at each node.</param>
    /// <param name="solverName">An LP solver of OR-Tools. Only GLOP can be cancelled.</param>
    public ExtensiveForm(
        ScenarioTree tree, StoragePlant plant, double hours, double[] weight, string solverName = "GLOP")
    {
        Solver = Solver.CreateSolver(solverName);
        scale = Scale(weight);
        var end = plant.EndLevelMwh();
        levels =
        [
            .. Enumerable.Range(0, tree.NodeCount).Select(node =>
                tree.IsLeaf(node) ? Solver.MakeNumVar(end, end, "") : Solver.MakeNumVar(0, plant.CapacityMwh, "")),
        ];
        var objective = Solver.Objective();
        objective.SetMaximization();
        for (var node = 0; node < tree.NodeCount; node++)
        {
            var generated = Solver.MakeNumVar(0, hours * plant.MaxGenerationMw, "");
            var pumped = Solver.MakeNumVar(0, hours * plant.MaxPumpingMw, "");
            objective.SetCoefficient(generated, weight[node] / scale);
            objective.SetCoefficient(pumped, -weight[node] / scale);

            var given = node == tree.Root ? plant.InitialMwh : 0;
            var balance = Solver.MakeConstraint(given, given);
            balance.SetCoefficient(levels[node], 1);
            balance.SetCoefficient(generated, 1);
            balance.SetCoefficient(pumped, -plant.Efficiency);
            if (node != tree.Root)
            {
                balance.SetCoefficient(levels[tree.Parent[node]], -1);
            }
        }
    }

    /// <summary>The model, for a caller who sets options or times it.</summary>
    public Solver Solver { get; }

    /// <summary>The expected profit, once solved.</summary>
    public double Profit => scale * Solver.Objective().Value();

    /// <returns>The level at each node.</returns>
    /// <exception cref="SolverException">The solver found no optimum.</exception>
    public double[] Solve(CancellationToken cancellation)
    {
        var status = Interruption.Run(Solver.Solve, Solver.InterruptSolve, cancellation);
        return status == Solver.ResultStatus.OPTIMAL
            ? [.. levels.Select(level => level.SolutionValue())]
            : throw new SolverException($"The linear program ended as {status}. Use the backward pass.");
    }

    public void Dispose() => Solver.Dispose();

    // Weights fall with the probabilities. With the median at 1, those of deep nodes stay above the tolerances.
    private static double Scale(double[] weight)
    {
        var sizes = weight.Select(Math.Abs).Where(size => size > 0).Order().ToList();
        return sizes.Count == 0 ? 1 : Math.Max(sizes[sizes.Count / 2], 1e-7 * sizes[^1]);
    }
}
