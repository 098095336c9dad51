namespace EnergyMesh.Planning.Engine.Portfolio;

internal static class Blend
{
    /// <summary>The point a part of the way from one to another. What they have in common stays exact.</summary>
    public static double[] Of(double[] from, double[] to, double part) =>
        [.. from.Zip(to, (one, other) => Math.Clamp(
            one + (part * (other - one)), Math.Min(one, other), Math.Max(one, other)))];
}
