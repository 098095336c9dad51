namespace EnergyMesh.Contracts;

/// <summary>
/// A valid study that got no trustworthy answer. Over gRPC it travels as <c>INTERNAL</c>, with its message.
/// </summary>
public sealed class SolverException(string message) : Exception(message);
