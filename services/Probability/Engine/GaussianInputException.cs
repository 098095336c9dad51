namespace EnergyMesh.Probability.Engine;

/// <summary>An input is not allowed. The parts of the message are kept apart, for callers with other names.</summary>
public sealed class GaussianInputException : ArgumentException
{
    internal GaussianInputException(GaussianInput input, int? index, string reason)
        : base(index is null ? $"{input} {reason}." : $"{input}[{index}] {reason}.")
    {
        Input = input;
        Index = index;
        Reason = reason;
    }

    /// <summary>The input that is wrong.</summary>
    public GaussianInput Input { get; }

    /// <summary>The position of the wrong value, if it is one of a list.</summary>
    public int? Index { get; }

    /// <summary>The value and what is allowed, to follow the input's name: "is 0; it must be above 0".</summary>
    public string Reason { get; }
}
