namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// Good plans take their risk in one stretch of the horizon, and local optima differ in where. A start is a shape
/// that is flat or peaks somewhere, lifted to the promised reliability or as far as the water demands.
/// </summary>
internal sealed class StartingPoints(HydroWindSystem system, ReliabilityGauge gauge)
{
    private const double PeakHeight = 0.7;
    private const int MaxLifts = 8;

    public double[] Shape(int start)
    {
        var (count, peaks) = (system.PeriodCount, system.Study.StartCount - 1);
        var random = new Random(unchecked(((int)system.Study.Seed * 7919) + start));
        var centre = (start - 1 + 0.25 + (0.5 * random.NextDouble())) / peaks * count;
        var width = count * (0.1 + (0.2 * random.NextDouble()));
        return [.. Enumerable.Range(0, count).Select(t => start == 0 ? 0 : Peak((t + 0.5 - centre) / width))];
    }

    /// <summary>The shape as low as the water allows, where it is the most reliable.</summary>
    public double[] Lowest(double[] shape) => Lifted(shape, LeastLift(shape));

    /// <summary>Newton's method on the lift, from where the wind fails one period in twenty.</summary>
    public async Task<double[]> NearAsync(double[] shape, double promise, CancellationToken cancellation)
    {
        var least = LeastLift(shape);
        var lift = Math.Max(least, -1.65 - shape.Max());
        for (var attempt = 0; attempt < MaxLifts; attempt++)
        {
            var needs = Lifted(shape, lift);
            var (logReliability, gradient) = await gauge.LogAsync(needs, cancellation);
            var slope = -gradient.Where((_, t) => needs[t] == shape[t] + lift).Sum();

            // The logarithm of the risk is nearly linear in the lift. Needs at their limits do not move with it.
            var (risk, allowed) = (-logReliability, -Math.Log(promise));
            var step = risk > 1e-9 && slope > 0 ? Math.Log(allowed / risk) * risk / slope : risk < allowed ? 1 : -1;
            var next = double.IsNaN(step) ? lift : Math.Max(least, lift + Math.Clamp(step, -1, 1));
            (lift, step) = (next, next - lift);
            if (Math.Abs(step) < 0.05 && (risk > allowed / 2 || step <= 0))
            {
                break;
            }
        }

        return Lifted(shape, lift);
    }

    private static double Peak(double x) => PeakHeight * Math.Exp(-x * x / 2);

    private double[] Lifted(double[] shape, double lift) =>
        [.. shape.Select((height, t) => system.NeedLimits[t].Clamp(height + lift))];

    private double LeastLift(double[] shape)
    {
        var dry = system.NeedLimits.Min(limits => limits.Lower) - shape.Max();
        var enough = system.NeedLimits.Max(limits => limits.Upper);
        if (system.HasWaterFor(Lifted(shape, dry)))
        {
            return dry;
        }

        while (enough - dry > 1e-4 * Math.Max(1, Math.Abs(dry)))
        {
            var middle = (dry + enough) / 2;
            (dry, enough) = system.HasWaterFor(Lifted(shape, middle)) ? (dry, middle) : (middle, enough);
        }

        return enough;
    }
}
