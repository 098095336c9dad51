using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>The ranges and the checks that the parts of a valley share.</summary>
internal static class ValleyChecks
{
    public const int MaxPoints = 20;

    public static readonly Interval PeriodHours = new(0.0166, 744);

    // Far beyond any river or currency, and close enough that no product overflows.
    public static readonly Interval Price = new(-1e9, 1e9);
    public static readonly Interval Volume = new(0, 1e15);
    public static readonly Interval Flow = new(0, 1e8);

    private const int MaxNameLength = 60;

    /// <summary>The values above that of an earlier field, if there is one.</summary>
    public static Interval Above(double? before, string field, Interval allowed) =>
        before is { } lower ? allowed with { Lower = lower, OpenBelow = true, LowerField = field } : allowed;

    public static bool Size(this Violations violations, string field, int count, int least, int most, string things) =>
        violations.Require(
            count >= least && count <= most, field, $"has {count} {things}; it must have {least} to {most}.");

    public static bool Name(this Violations violations, string field, string name, ISet<string> taken, string kind) =>
        violations.Require(!string.IsNullOrWhiteSpace(name), field, "is missing.")
        && violations.Require(name.Length <= MaxNameLength, field, $"is longer than {MaxNameLength} characters.")
        && violations.Require(!name.Any(char.IsControl), field, "has a line break or another control character.")
        && violations.Require(taken.Add(name), field, $"is \"{name}\", the name of another {kind}.");

    public static bool Reservoir(this Violations violations, string field, HydroValleyStudy study, string name) =>
        violations.Require(
            study.IndexOf(name) >= 0,
            field,
            (name == "" ? "is missing." : $"is \"{Violations.Excerpt(name)}\", which is no reservoir.")
            + Advice(name, study.Reservoirs.Select(reservoir => reservoir.Name)));

    /// <summary>The nearest name, or all of them if a refusal has room for that.</summary>
    public static string Advice(string name, IEnumerable<string> known) =>
        Spelling.Suggest(name, [.. known.Select(Violations.Excerpt)]) is { Length: < 200 } advice ? $" {advice}" : "";
}
