namespace EnergyMesh.Probability.Engine;

/// <summary>
/// With the same sample, order, tilt and seed, Genz's estimate is a smooth function of the limits, and the gradient is
/// that function's exact derivative. An optimiser needs both.
/// </summary>
/// <param name="SampleCount">The least number of points. It is rounded up to a power of two, at least 2,048.</param>
/// <param name="Order">
/// The order of integration, usually the <see cref="RectangleProbability.Order"/> of an earlier result.
/// When it is null or empty, one is chosen for the limits at hand, and so is a tilt if the event is rare.
/// </param>
/// <param name="Tilt">With an order: the tilt of the same earlier result. Without it, the sample is not tilted.</param>
public sealed record FixedSample(int SampleCount, IReadOnlyList<int>? Order = null, IReadOnlyList<double>? Tilt = null);
