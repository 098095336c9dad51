using EnergyMesh.Common.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A computed probability with its 99% error bound.</summary>
internal readonly record struct Reliability(double Value, double Error = 0)
{
    public double AtLeast => Math.Max(0, Value - Error);

    /// <summary>The same, for a probability that is also known to be no less than a value.</summary>
    public Reliability Above(double least)
    {
        var most = Math.Min(1, Value + Error);
        return least > AtLeast && least <= most ? new((least + most) / 2, (most - least) / 2) : this;
    }
}

/// <summary>What a method makes of a model. Costs and bounds are those of the model, which minimises.</summary>
/// <param name="Method">The algorithm in words, for the report.</param>
/// <param name="Termination">Why it stopped. An approximation is optimal when its own problem is solved.</param>
/// <param name="Values">The variables. Null if the method has no plan.</param>
internal sealed record ChancePlan(string Method, Termination Termination, double[]? Values = null)
{
    /// <summary>The method's plans keep the promises by construction. The simulation holds it to that.</summary>
    public bool GuaranteesReliability { get; init; }

    /// <summary>No plan that keeps the promises costs less.</summary>
    public double Bound { get; init; } = double.NegativeInfinity;

    /// <summary>The plan's reliability for each promise, if the method has computed it.</summary>
    public Reliability[]? Reliabilities { get; init; }

    /// <summary>For each promise, what the most reliable plan reaches, if the method has looked for it.</summary>
    public double[]? Reachable { get; init; }

    /// <summary>A sentence that the report adds to its own.</summary>
    public string Remark { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The best cost and the bound after each iteration. Either may be infinite.</summary>
    public IReadOnlyList<(double Cost, double Bound)> History { get; init; } = [];

    /// <summary>A measured plan as the most reliable one. It guarantees the promises only if it reaches them.</summary>
    public ChancePlan AsSafest(ChanceModel model)
    {
        double[] reached = [.. (Reliabilities ?? []).Select(reliability => reliability.AtLeast)];
        var keeps = model.Promises.Zip(reached).All(pair => pair.Second >= pair.First.Reliability);
        return this with { Reachable = reached, GuaranteesReliability = keeps };
    }

    /// <summary>The plan of a method that is one linear program. It has no bound.</summary>
    public static ChancePlan Of(string method, ChanceModel model, MasterSolution solution) => new(
        method,
        solution.Status switch
        {
            MasterStatus.Optimal => Termination.Optimal,
            MasterStatus.Infeasible => Termination.Infeasible,
            _ => Termination.LimitReached,
        },
        solution.Bounded(model).Point is { } point ? model.Values(point) : null);
}
