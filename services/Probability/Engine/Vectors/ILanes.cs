namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>
/// A hardware vector of floats or doubles. A kernel written against this interface is compiled once for each
/// width and precision, with every member reduced to an instruction or two.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract bool IsSingle { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    /// <summary>Puts the value in every lane.</summary>
    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator |(T left, T right);

    static abstract T operator <<(T value, int bits);

    static abstract T operator >>>(T value, int bits);

    /// <summary>Repeats 64 bits across the vector: one double, or two floats.</summary>
    static abstract T FromBits(ulong bits);

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T Round(T value);

    /// <summary>left &lt; right ? then : otherwise, in each lane.</summary>
    static abstract T IfLess(T left, T right, T then, T otherwise);

    static abstract double Sum(T value);

    static abstract double Lane(T value, int index);
}
