namespace EnergyMesh.Probability.Engine;

/// <summary>Adds Coefficient × X[Component] to one entry of a random matrix. All places count from 0.</summary>
/// <param name="Row">The constraint.</param>
/// <param name="Column">The decision variable.</param>
/// <param name="Coefficient">The factor, or without a component the constant itself.</param>
/// <param name="Component">The component of the Gaussian, or null for a constant.</param>
public readonly record struct MatrixTerm(int Row, int Column, double Coefficient, int? Component = null);
