namespace EnergyMesh.Planning.Engine;

internal static class Shares
{
    /// <summary>A share as a report writes it: with all its digits, but not those of rounding errors.</summary>
    public static string Percent(double share) => $"{100 * share:G10}%";
}
