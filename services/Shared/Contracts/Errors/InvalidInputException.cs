namespace EnergyMesh.Contracts;

/// <summary>One fault in the input.</summary>
/// <param name="Field">Its JSON path, such as <c>hydro.inflowM3PerHour[3]</c>. Empty for the whole input.</param>
/// <param name="Description">What was given and what is allowed, worded to follow the path.</param>
public sealed record Violation(string Field, string Description)
{
    public override string ToString() => Field.Length == 0 ? Description : $"{Field} {Description}";
}

/// <summary>Input that is refused. Over gRPC it travels as <c>INVALID_ARGUMENT</c> with field violations.</summary>
public sealed class InvalidInputException(IReadOnlyList<Violation> violations)
    : Exception(string.Join(" ", violations))
{
    public InvalidInputException(string field, string description)
        : this([new Violation(field, description)])
    {
    }

    public IReadOnlyList<Violation> Violations { get; } = violations;

    /// <summary>The same faults, seen from a message that holds this input in <paramref name="parent"/>.</summary>
    public InvalidInputException Under(string parent) => new([
        .. Violations.Select(violation => violation with
        {
            Field = violation.Field.Length == 0 ? parent : $"{parent}.{violation.Field}",
        }),
    ]);
}
