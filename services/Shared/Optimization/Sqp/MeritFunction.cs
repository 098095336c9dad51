using System.Numerics.Tensors;

namespace EnergyMesh.Optimization;

/// <summary>The objective plus weighted constraint violations, by which the line search judges a step.</summary>
internal sealed class MeritFunction(IReadOnlyList<NonlinearConstraint> constraints)
{
    // A step need only beat the worst of the last few points. Otherwise curved constraints would reject full steps
    // near the solution (the Maratos effect).
    private const int Memory = 3;

    private readonly double[] weights = new double[constraints.Count];
    private readonly Queue<Evaluation> recent = new();

    /// <summary>The value that a step must get below.</summary>
    public double Reference => recent.Max(Value);

    public void Visit(Evaluation point)
    {
        recent.Enqueue(point);
        if (recent.Count > Memory)
        {
            recent.Dequeue();
        }
    }

    /// <summary>Powell's rule: weights stay above the multipliers, and fall towards them by halves.</summary>
    public void Reweigh(double[] multipliers)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            var needed = 1.1 * Math.Abs(multipliers[i]);
            weights[i] = Math.Max(needed, (weights[i] + needed) / 2);
        }
    }

    public double Value(Evaluation at)
    {
        var value = at.Objective;
        for (var i = 0; i < weights.Length; i++)
        {
            value += weights[i] * constraints[i].Violation(at.Constraints[i]);
        }

        return value;
    }

    /// <summary>The fall in merit that the linearised functions promise for the whole step.</summary>
    public double Promise(Evaluation at, Proposal step) =>
        Value(at) - at.Objective
        - TensorPrimitives.Dot<double>(at.Gradient, step.Direction)
        - TensorPrimitives.Dot<double>(weights, step.Shortfalls);
}
