namespace EnergyMesh.Optimization;

public sealed record SqpOptions
{
    /// <summary>Stop once a step promises less than this, relative to 1 + |objective|.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>The most by which a feasible point may miss a nonlinear constraint.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-7;

    /// <summary>Stop at the first feasible point whose objective is at most this.</summary>
    public double Target { get; init; } = double.NegativeInfinity;

    /// <summary>The most by which one step changes a nonlinear variable.</summary>
    public double MoveLimit { get; init; } = double.PositiveInfinity;

    public int MaxIterations { get; init; } = 500;

    /// <summary>Called after every step.</summary>
    public Action<Evaluation>? OnStep { get; init; }
}
