namespace EnergyMesh.Probability.Engine.Quadrature;

/// <summary>The logarithm of a number that is not negative, and a bound on the number's relative error.</summary>
internal readonly record struct LogValue(double Log, double Error = 0)
{
    public static LogValue Zero => new(double.NegativeInfinity);

    /// <summary>The number times exp(logFactor).</summary>
    public LogValue TimesExp(double logFactor) => new(Log + logFactor, Error);
}
