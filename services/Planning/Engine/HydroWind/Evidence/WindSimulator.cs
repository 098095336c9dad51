using System.Numerics;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// Draws wind paths straight from the study's equations (18) to (22), without the solver's model of them. A path is
/// an AR(1) process in standard units, and is thrown away if it would make the wind speed negative.
/// </summary>
internal sealed class WindSimulator(HydroWindStudy study)
{
    private readonly WindFarm farm = study.Wind;

    public int PeriodCount => study.PricePerMwh.Count;

    /// <summary>
    /// Fills <paramref name="paths"/> with a path in each lane, and yields a mask of the lanes to use, until
    /// <paramref name="count"/> have been used. Each stream has its own random numbers.
    /// </summary>
    public IEnumerable<Vector<int>> Draw(Vector<float>[] paths, int stream, int count, CancellationToken cancellation)
    {
        var normals = new NormalLanes(study.Seed, stream);
        while (count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var kept = Fill(paths, normals) & Vector.LessThan(Vector<int>.Indices, new Vector<int>(count));
            if (kept != Vector<int>.Zero)
            {
                count -= Vector.CountWhereAllBitsSet(kept);
                yield return kept;
            }
        }
    }

    /// <summary>Paths of wind power, in MW.</summary>
    public IEnumerable<double[]> PowerPaths(int count, CancellationToken cancellation)
    {
        var paths = new Vector<float>[PeriodCount];
        return
            from kept in Draw(paths, stream: 0, count, cancellation)
            from lane in Enumerable.Range(0, Vector<int>.Count)
            where kept[lane] != 0
            select paths.Select((values, t) => Power(t, values[lane])).ToArray();
    }

    /// <summary>Whether wind and support meet a period's demand. The rated power may miss it by rounding.</summary>
    public bool Covers(int t, double windMw, double supportMw) =>
        windMw + (windMw == farm.RatedPowerMw ? 1e-11 * study.DemandMw[t] : 0) >= study.DemandMw[t] - supportMw;

    /// <summary>For each period, the least value of the process that covers demand, by bisection.</summary>
    public float[] Thresholds(double[] supportMw) => [.. supportMw.Select((support, t) =>
    {
        var (fails, covers) = (-1e9, 1e9);
        while (covers - fails > 1e-7 * Math.Max(1, Math.Abs(covers)))
        {
            var middle = (fails + covers) / 2;
            (fails, covers) = Covers(t, Power(t, middle), support) ? (fails, middle) : (middle, covers);
        }

        return (float)covers;
    })];

    private double Power(int t, double value)
    {
        if (farm.Speed is not { } model)
        {
            return farm.GaussianPower.MeanMw[t] + (farm.GaussianPower.StandardDeviationMw[t] * value);
        }

        var speed = Math.Pow(Math.Max(0, model.Mean + (model.StandardDeviation * value)), 1 / model.Exponent);
        return Math.Min(farm.CubicCoefficient * speed * speed * speed, farm.RatedPowerMw);
    }

    private Vector<int> Fill(Vector<float>[] paths, NormalLanes normals)
    {
        var speed = farm.Speed;
        var carried = Math.Pow(speed?.HourlyCorrelation ?? farm.GaussianPower.HourlyCorrelation, study.PeriodHours);
        var (memory, noise) = ((float)carried, (float)Math.Sqrt(1 - (carried * carried)));
        var calm = new Vector<float>(speed is null ? float.NegativeInfinity : Standardised(0));
        var value = speed is { HasLastSpeedMPerS: true }
            ? new Vector<float>(Standardised(Math.Pow(speed.LastSpeedMPerS, speed.Exponent)))
            : normals.Next();
        var kept = Vector<int>.AllBitsSet;
        for (var t = 0; t < paths.Length && kept != Vector<int>.Zero; t++)
        {
            paths[t] = value = (memory * value) + (noise * normals.Next());
            kept &= Vector.GreaterThanOrEqual(value, calm);
        }

        return kept;

        float Standardised(double transformed) => (float)((transformed - speed.Mean) / speed.StandardDeviation);
    }
}
