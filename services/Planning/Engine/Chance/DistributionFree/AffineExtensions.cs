using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

internal static class AffineExtensions
{
    public static Affine Times(this Affine function, double factor) =>
        new(factor * function.Constant, function.Terms.Times(factor));

    /// <summary>The least and the most that the function can be within the variables' limits.</summary>
    public static Limits Reach(this Affine function, Limits[] bounds)
    {
        var (least, most) = (function.Constant, function.Constant);
        foreach (var (j, coefficient) in function.Terms)
        {
            var (first, second) = (coefficient * bounds[j].Lower, coefficient * bounds[j].Upper);
            (least, most) = (least + Math.Min(first, second), most + Math.Max(first, second));
        }

        return new Limits(least, most);
    }

    /// <summary>Each finite limit of a row, with the sign for which sign × (row - limit) must be at most 0.</summary>
    public static IEnumerable<(int Sign, double Limit)> Sides(this ChanceRow row) =>
        new[] { (Sign: -1, Limit: row.Limits.Lower), (Sign: 1, Limit: row.Limits.Upper) }
            .Where(side => double.IsFinite(side.Limit));
}
