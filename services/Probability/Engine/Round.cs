namespace EnergyMesh.Probability.Engine;

/// <summary>Where Genz's method stood after one of its rounds, each of which doubles the sample.</summary>
/// <param name="SampleCount">The points so far.</param>
/// <param name="LogProbability">The logarithm of the estimate.</param>
/// <param name="RelativeError">The error bound, as a share of the estimate.</param>
public sealed record Round(int SampleCount, double LogProbability, double RelativeError);
