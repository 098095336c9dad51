using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>What all threads share: a plan, laid out for the kernel.</summary>
internal sealed class Integrand<T>
    where T : unmanaged, ILanes<T>
{
    public Integrand(Plan plan, bool gradient)
    {
        Variables = [.. plan.Separation.Variables];
        Shifts = [.. Enumerable.Range(0, Variables.Length).Select(plan.Shift)];
        Rates = [.. Enumerable.Range(0, Variables.Length).Select(plan.Rate)];
        SmoothedCount = plan.IsSmoothed ? Variables.Length - 1 : 0;
        Radius = plan.IsStudent ? new Radius<T>(plan.DegreesOfFreedom, plan.Tilt.LogRadius) : null;
        Constraint[] constraints = [.. plan.Separation.Constraints];
        ConstraintCount = constraints.Length;
        Loadings = new TriangularMatrix<T>(constraints.Select(constraint => constraint.Loadings));
        if (gradient)
        {
            ReversedLoadings = new TriangularMatrix<T>(
                Enumerable.Range(0, Variables.Length).Reverse().Select(i => LaterLoadings(constraints, i)));
        }
    }

    public Variable[] Variables { get; }

    public double[] Shifts { get; }

    public double[] Rates { get; }

    /// <summary>How many variables have the quintic map. The last needs none: nothing depends on its draw.</summary>
    public int SmoothedCount { get; }

    /// <summary>Null for a Gaussian.</summary>
    public Radius<T>? Radius { get; }

    public int ConstraintCount { get; }

    /// <summary>A row for each constraint, and a column for each variable.</summary>
    public TriangularMatrix<T> Loadings { get; }

    /// <summary>The transpose, with both counted from the last. Null unless a gradient is wanted.</summary>
    public TriangularMatrix<T>? ReversedLoadings { get; }

    [MethodImpl(AggressiveOptimization)]
    private double[] LaterLoadings(Constraint[] constraints, int variable)
    {
        var own = Variables[variable];
        var loadings = new double[constraints.Length - own.First - own.Constraints.Length];
        for (var k = 0; k < loadings.Length; k++)
        {
            loadings[k] = constraints[^(k + 1)].Loadings[variable];
        }

        return loadings;
    }
}
