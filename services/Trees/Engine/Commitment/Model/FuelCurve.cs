using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// A unit's hourly cost as a convex, piecewise linear function of its output above the minimum. A quadratic cost is
/// replaced by its tangents, which lie below it, so that a bound on this cost is a bound on the true one.
/// </summary>
internal sealed class FuelCurve
{
    private const double TangentError = 2e-5;
    private const int MostTangents = 32;

    private readonly ThermalUnit unit;

    public FuelCurve(ThermalUnit unit)
    {
        this.unit = unit;
        var range = unit.MaxMw - unit.MinMw;
        (Corners, Slopes) = range == 0 ? ([0], []) : unit.CostCurve.Count > 0 ? Chords(range) : Tangents(range);
        AtMinimum = unit.CostCurve.Count > 0 ? unit.CostCurve[0].CostPerHour : Polynomial(0);
    }

    /// <summary>Where each segment starts, and where the last one ends.</summary>
    public double[] Corners { get; }

    public double[] Slopes { get; }

    public double AtMinimum { get; }

    public double At(double output)
    {
        var cost = AtMinimum;
        for (var k = 0; k < Slopes.Length && output > Corners[k]; k++)
        {
            cost += Slopes[k] * (double.MinNative(output, Corners[k + 1]) - Corners[k]);
        }

        return cost;
    }

    /// <summary>The cost as the study gives it.</summary>
    public double Exact(double output) => unit.CostCurve.Count > 0 ? At(output) : Polynomial(output);

    /// <summary>The output that earns the most at a price.</summary>
    public double Supply(double price)
    {
        var k = 0;
        while (k < Slopes.Length && Slopes[k] < price)
        {
            k++;
        }

        return Corners[k];
    }

    private double Polynomial(double output)
    {
        var mw = unit.MinMw + output;
        return unit.FixedCostPerHour + (mw * (unit.CostPerMwh + (mw * unit.QuadraticCostPerMw2Hour)));
    }

    private (double[], double[]) Chords(double range)
    {
        var points = unit.CostCurve;
        double[] corners = [0, .. points.Skip(1).SkipLast(1).Select(point => point.Mw - unit.MinMw), range];
        var slopes = new double[corners.Length - 1];
        for (var k = 0; k + 1 < points.Count; k++)
        {
            // Rounding in a file may bend a straight line the wrong way.
            var slope = (points[k + 1].CostPerHour - points[k].CostPerHour) / (corners[k + 1] - corners[k]);
            slopes[k] = Math.Max(slope, k > 0 ? slopes[k - 1] : 0);
        }

        return (corners, slopes);
    }

    // Tangents a step h apart meet half way, c h² / 4 below the parabola.
    private (double[], double[]) Tangents(double range)
    {
        var curvature = unit.QuadraticCostPerMw2Hour;
        if (curvature == 0)
        {
            return ([0, range], [unit.CostPerMwh]);
        }

        var widest = Math.Sqrt(4 * TangentError * Polynomial(range) / curvature);
        var steps = (int)Math.Clamp(Math.Ceiling(range / widest), 1, MostTangents - 1);
        var step = range / steps;
        var touched = Enumerable.Range(0, steps + 1).Select(k => unit.MinMw + (k * step));
        return (
            [0, .. Enumerable.Range(0, steps).Select(k => (k + 0.5) * step), range],
            [.. touched.Select(mw => unit.CostPerMwh + (2 * curvature * mw))]);
    }
}
