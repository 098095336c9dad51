namespace EnergyMesh.Dashboard.Forms;

/// <summary>A number times up to two names. A factor of null is a 1 that was not written.</summary>
internal sealed record Summand(double? Factor, string[] Names)
{
    public Summand Negated => this with { Factor = -(Factor ?? 1) };

    public Summand Times(Summand other) =>
        new((Factor * other.Factor) ?? Factor ?? other.Factor, [.. Names, .. other.Names]);
}
