using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>What all threads share: the separated variables, with their loadings laid out for the kernel.</summary>
internal sealed class Integrand<T>
    where T : unmanaged, ILanes<T>
{
    public Integrand(IReadOnlyList<Variable> variables, bool gradient)
    {
        Variables = [.. variables];
        Loadings = new TriangularMatrix<T>(Variables.Length, (row, column) => Variables[row].Loadings[column]);
        if (gradient)
        {
            var last = Variables.Length - 1;
            ReversedLoadings = new TriangularMatrix<T>(
                Variables.Length,
                (row, column) => Variables[last - column].Loadings[last - row]);
        }
    }

    public Variable[] Variables { get; }

    public TriangularMatrix<T> Loadings { get; }

    /// <summary>The transpose with the variables counted from the last. Null unless a gradient is wanted.</summary>
    public TriangularMatrix<T>? ReversedLoadings { get; }
}
