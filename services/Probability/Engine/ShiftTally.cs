namespace EnergyMesh.Probability.Engine;

/// <summary>What Genz's method found on one random shift of its lattice. All sums are in units of 2^Exponent.</summary>
/// <param name="Shift">Which shift, from 0 to below <see cref="Shard.MaxCount"/>.</param>
/// <param name="SampleCount">The points of this shift. With none, Sum is a probability that needs no sample.</param>
/// <param name="Exponent">Keeps the sums from underflowing.</param>
/// <param name="Sum">The sum of the integrand.</param>
/// <param name="Lower">Its derivative in each lower limit, by standard deviation. Empty without a gradient.</param>
/// <param name="Upper">Its derivative in each upper limit.</param>
public sealed record ShiftTally(
    int Shift,
    int SampleCount,
    double Exponent,
    double Sum,
    double[] Lower,
    double[] Upper);
