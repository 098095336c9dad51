namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>What the sentences of a report call things. A layer over the general model has its own words.</summary>
/// <param name="Objective">With its article, as in "The plan has an objective of 5".</param>
/// <param name="Promise">The only chance constraint, as in "keeps the load covered". Null goes by the names.</param>
internal sealed record Wording(string Objective = "an objective", string? Promise = null);
