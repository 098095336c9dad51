namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>A flow that is steady within each of its steps, from hour 0, and nothing before or after them.</summary>
internal readonly struct Hydrograph
{
    private readonly double[] totals;
    private readonly double stepHours;

    public Hydrograph(ReadOnlySpan<double> flowsM3PerS, double stepHours)
    {
        (totals, this.stepHours) = (new double[flowsM3PerS.Length + 2], stepHours);
        for (var step = 0; step < flowsM3PerS.Length; step++)
        {
            totals[step + 1] = totals[step] + (flowsM3PerS[step] * stepHours * 3600);
        }

        totals[^1] = totals[^2];
    }

    /// <summary>The cubic metres that have passed by an hour.</summary>
    public double Until(double hour)
    {
        var place = Math.Clamp(hour / stepHours, 0, totals.Length - 2);
        var step = (int)place;
        return totals[step] + ((place - step) * (totals[step + 1] - totals[step]));
    }
}
