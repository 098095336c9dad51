namespace EnergyMesh.Probability.Engine;

/// <summary>The argument or option that a <see cref="GaussianInputException"/> refuses.</summary>
public enum GaussianInput
{
    Mean,
    Covariance,
    StandardDeviation,
    Correlation,
    Lower,
    Upper,
    Method,
    AbsoluteTolerance,
    RelativeTolerance,
    MaxSampleCount,
    MaxThreadCount,
    SampleCount,
    Order,
    Tilt,
    DegreesOfFreedom,
    Rows,
    Hessian,
    Level,
    Sides,
    DrawCount,
    Terms,
    Decision,
    ShardIndex,
    ShardCount,
    Shards,
}
