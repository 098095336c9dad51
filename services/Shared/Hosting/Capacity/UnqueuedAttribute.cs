namespace EnergyMesh.Hosting;

/// <summary>Marks calls that never wait for a slot: they read, are urgent, or only pass work on.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class UnqueuedAttribute : Attribute;
