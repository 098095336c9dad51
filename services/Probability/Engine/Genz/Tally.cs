using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Sums of the integrand and of its derivatives, in units of 2^Exponent so that none underflows.</summary>
internal sealed class Tally(int gradientLength)
{
    public double Exponent { get; private set; } = double.NegativeInfinity;

    public double Sum { get; set; }

    /// <summary>The derivative of the sum in each component's lower limit.</summary>
    public double[] Lower { get; private init; } = gradientLength == 0 ? [] : new double[gradientLength];

    public double[] Upper { get; private init; } = gradientLength == 0 ? [] : new double[gradientLength];

    public static Tally From(ShiftTally shift) => new(0)
    {
        Exponent = shift.Sum == 0 ? double.NegativeInfinity : shift.Exponent,
        Sum = shift.Sum,
        Lower = shift.Lower,
        Upper = shift.Upper,
    };

    public ShiftTally OfShift(int shift, int sampleCount) =>
        new(shift, sampleCount, Sum == 0 ? 0 : Exponent, Sum, Lower, Upper);

    /// <summary>Makes the unit at least 2^exponent.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void RaiseExponent(double exponent)
    {
        if (exponent > Exponent)
        {
            var factor = FactorTo(exponent);
            Sum *= factor;
            for (var i = 0; i < Lower.Length; i++)
            {
                Lower[i] *= factor;
                Upper[i] *= factor;
            }

            Exponent = exponent;
        }
    }

    /// <summary>Adds the derivatives in a constraint's limits, which a negative scale has swapped.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddSlopes(Constraint constraint, double lower, double upper)
    {
        var scale = constraint.Scale;
        Lower[constraint.Component] += scale * (scale > 0 ? lower : upper);
        Upper[constraint.Component] += scale * (scale > 0 ? upper : lower);
    }

    public void Add(Tally other)
    {
        RaiseExponent(other.Exponent);
        var factor = other.FactorTo(Exponent);
        Sum += factor * other.Sum;
        Dense.AddScaled(other.Lower, factor, Lower);
        Dense.AddScaled(other.Upper, factor, Upper);
    }

    /// <summary>Converts these sums to units of 2^exponent.</summary>
    public double FactorTo(double exponent) => Sum == 0 ? 0 : double.Exp2(Exponent - exponent);
}
