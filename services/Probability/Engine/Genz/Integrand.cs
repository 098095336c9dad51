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
        double[][] rows = [.. plan.Separation.Constraints.Select(constraint => constraint.Loadings)];
        ConstraintCount = rows.Length;
        Loadings = new TriangularMatrix<T>([.. rows.Select(row => row.Length)], (row, column) => rows[row][column]);
        if (gradient)
        {
            var laterCounts = Variables.Select(variable => rows.Length - variable.First - variable.Constraints.Length);
            var last = Variables.Length - 1;
            ReversedLoadings = new TriangularMatrix<T>(
                [.. laterCounts.Reverse()],
                (row, column) => rows[^(column + 1)][last - row]);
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
}
