using System.Numerics.Tensors;

namespace EnergyMesh.Optimization;

/// <summary>Limited-memory BFGS with Powell's damping, which keeps the Hessian positive definite.</summary>
internal sealed class QuasiNewton(int nonlinearCount)
{
    private const int Memory = 4;

    // A step along a flat direction says little about the others, and must not flatten them all.
    private const double LeastScale = 0.1;
    private const double LeastCurvatureKept = 0.2;

    private readonly Queue<(double[] Step, double[] Change)> history = new();

    public bool IsEmpty => history.Count == 0;

    /// <summary>Records a step, and the change that it made to the Lagrangian's gradient.</summary>
    public void Remember(double[] step, double[] change)
    {
        history.Enqueue((step, change));
        if (history.Count > Memory)
        {
            history.Dequeue();
        }
    }

    public void Forget() => history.Clear();

    /// <summary>Scales the objective's diagonal to the last step, and rebuilds the updates on top of it.</summary>
    public void Apply(QuadraticObjective objective)
    {
        var diagonal = objective.Diagonal.AsSpan(0, nonlinearCount);
        TensorPrimitives.Multiply(diagonal, Scale(diagonal), diagonal);
        objective.Added.Clear();
        objective.Subtracted.Clear();
        foreach (var (step, change) in history)
        {
            var expected = new double[nonlinearCount];
            objective.Multiply(step, expected);
            var assumed = TensorPrimitives.Dot<double>(step, expected);
            var observed = TensorPrimitives.Dot<double>(step, change);
            if (assumed > 1e-30)
            {
                var kept = Math.Max(observed, LeastCurvatureKept * assumed);
                var damped = new double[nonlinearCount];
                var trust = kept > observed ? (assumed - kept) / (assumed - observed) : 1;
                TensorPrimitives.Lerp(expected, change, trust, damped);
                TensorPrimitives.Divide(damped, Math.Sqrt(kept), damped);
                TensorPrimitives.Divide(expected, Math.Sqrt(assumed), expected);
                objective.Added.Add(damped);
                objective.Subtracted.Add(expected);
            }
        }
    }

    // The geometric mean of the two Barzilai-Borwein scales, which stays positive where the curvature is not.
    private double Scale(ReadOnlySpan<double> diagonal)
    {
        if (IsEmpty)
        {
            return 1;
        }

        var (step, change) = history.Last();
        var (stepNorm, changeNorm) = (0.0, 0.0);
        for (var i = 0; i < diagonal.Length; i++)
        {
            stepNorm += step[i] * step[i] * diagonal[i];
            changeNorm += change[i] * change[i] / diagonal[i];
        }

        return stepNorm > 0 ? Math.Clamp(Math.Sqrt(changeNorm / stepNorm), LeastScale, 1e6) : 1;
    }
}
