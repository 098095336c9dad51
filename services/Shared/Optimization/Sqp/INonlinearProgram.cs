namespace EnergyMesh.Optimization;

/// <summary>A smooth constraint c(x) ≥ 0, or c(x) = 0.</summary>
/// <param name="Variables">The variables that c depends on, in the order of its gradient.</param>
/// <param name="IsEquation">Whether c(x) must be zero.</param>
public sealed record NonlinearConstraint(int[] Variables, bool IsEquation = false)
{
    public double Violation(double value) => IsEquation ? Math.Abs(value) : Math.Max(0, -value);
}

/// <summary>A program's functions and their derivatives at one point.</summary>
/// <param name="Point">The variables.</param>
/// <param name="Objective">The objective.</param>
/// <param name="Gradient">Its derivative in every variable.</param>
/// <param name="Constraints">The value of each nonlinear constraint.</param>
/// <param name="Jacobian">For each nonlinear constraint, its derivatives in its own variables.</param>
public sealed record Evaluation(
    double[] Point, double Objective, double[] Gradient, double[] Constraints, double[][] Jacobian);

/// <summary>Minimise a smooth objective over a polyhedron, subject to smooth constraints.</summary>
public interface INonlinearProgram
{
    /// <summary>The variables and linear rows. The functions are only evaluated inside it.</summary>
    Polyhedron Region { get; }

    IReadOnlyList<NonlinearConstraint> Constraints { get; }

    /// <summary>How many of the leading variables enter a function nonlinearly. Only they carry curvature.</summary>
    int NonlinearCount => Region.VariableCount;

    /// <summary>May call another service. A value that is not finite makes the solver take a shorter step.</summary>
    ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation);

    /// <summary>
    /// A positive guess at the diagonal of the Lagrangian's Hessian, on which the quasi-Newton updates build. The
    /// solver rescales it, but to no less than a tenth.
    /// </summary>
    void GuessCurvature(Evaluation at, ReadOnlySpan<double> multipliers, Span<double> diagonal) => diagonal.Fill(1);
}
