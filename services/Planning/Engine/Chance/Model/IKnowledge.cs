using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>What is known of the random quantities, and the methods that can use it.</summary>
internal interface IKnowledge
{
    /// <summary>The mean of each quantity.</summary>
    IReadOnlyList<double> Mean { get; }

    /// <summary>The methods offered, with the default first. The planner adds that of expected values.</summary>
    IReadOnlyList<ChanceMethod> Methods { get; }

    /// <summary>Refuses a model that the method cannot take, before any work.</summary>
    /// <param name="method">One of <see cref="Methods"/>.</param>
    /// <param name="field">The path of the field that asks for it.</param>
    /// <exception cref="Contracts.InvalidInputException">The model is refused.</exception>
    void Check(ChanceMethod method, string field);

    /// <summary>The cheap methods that guarantee the promises, whose plans a search must not fall behind.</summary>
    IReadOnlyList<ChanceMethod> SafeMethodsFor(ChanceMethod method);

    /// <summary>The certain rows are known to be feasible.</summary>
    /// <param name="method">One of <see cref="Methods"/>.</param>
    /// <param name="safe">A plan that keeps the promises, from which a search may start.</param>
    /// <param name="effort">The time limit.</param>
    /// <exception cref="Contracts.InvalidInputException">The model is unbounded.</exception>
    Task<ChancePlan> SolveAsync(ChanceMethod method, double[]? safe, Effort effort);

    /// <summary>As good a plan by the method's standard, with the least <see cref="ChanceModel.Waste"/>.</summary>
    Task<ChancePlan> ReduceWasteAsync(ChanceMethod method, ChancePlan plan, Effort effort) => Task.FromResult(plan);

    /// <summary>The reliability of a plan for each promise, or null if there is no distribution.</summary>
    Task<Reliability[]?> MeasureAsync(double[] values, CancellationToken cancellation);

    /// <summary>Draws outcomes for the simulation. Calls overlap. A seed and stream fix the numbers.</summary>
    /// <param name="seed">The study's seed.</param>
    /// <param name="stream">Counts the blocks from 0, to less than 65,536.</param>
    /// <param name="block">To fill: each quantity's value in <see cref="Simulation.BlockSize"/> outcomes.</param>
    void Draw(uint seed, int stream, double[][] block);
}
