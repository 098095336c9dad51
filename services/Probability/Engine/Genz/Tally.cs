using System.Numerics.Tensors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Sums of the integrand and of its derivatives, in units of 2^Exponent so that none underflows.</summary>
internal sealed class Tally(int gradientLength)
{
    public double Exponent { get; private set; } = double.NegativeInfinity;

    public double Sum { get; set; }

    /// <summary>The derivative of the sum in each variable's lower limit.</summary>
    public double[] Lower { get; } = new double[gradientLength];

    public double[] Upper { get; } = new double[gradientLength];

    /// <summary>Makes the unit at least 2^exponent.</summary>
    public void RaiseExponent(double exponent)
    {
        if (exponent > Exponent)
        {
            var factor = FactorTo(exponent);
            Sum *= factor;
            TensorPrimitives.Multiply(Lower, factor, Lower);
            TensorPrimitives.Multiply(Upper, factor, Upper);
            Exponent = exponent;
        }
    }

    public void Add(Tally other)
    {
        RaiseExponent(other.Exponent);
        var factor = other.FactorTo(Exponent);
        Sum += factor * other.Sum;
        TensorPrimitives.MultiplyAdd(other.Lower, factor, Lower, Lower);
        TensorPrimitives.MultiplyAdd(other.Upper, factor, Upper, Upper);
    }

    /// <summary>Converts these sums to units of 2^exponent.</summary>
    public double FactorTo(double exponent) => Sum == 0 ? 0 : double.Exp2(Exponent - exponent);
}
