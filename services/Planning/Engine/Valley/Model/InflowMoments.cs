using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>
/// The expected inflows, and the covariance of the levels. A plan is fixed in advance, so a level departs from its mean
/// by the sum of its own inflow's departures, whatever the plan. Flows are in m³/s, and levels in m³/s times periods.
/// </summary>
internal sealed class InflowMoments
{
    private const double LargestM3 = 1e16;

    // The product of two smaller variances would underflow.
    private const double LeastVariance = 1e-150;

    private readonly HydroValleyStudy study;
    private readonly double[][] mean;

    /// <exception cref="InvalidInputException">A random level has no room, or an inflow is too large.</exception>
    public InflowMoments(HydroValleyStudy study, CancellationToken cancellation)
    {
        this.study = study;
        var process = new Autoregression(study.Inflows.Process);
        var expected = process.Mean();
        mean =
        [
            .. study.Reservoirs.Select(reservoir => study.SeriesOf(reservoir) is >= 0 and var series
                ? [.. InPeriods(reservoir, expected[series]).Zip(reservoir.InflowM3PerS, (one, known) => one + known)]
                : reservoir.InflowM3PerS.ToArray()),
        ];

        // The sums are taken along the rows of the process's covariance, and then along the columns.
        var rows = process.Covariance(cancellation).Chunk(process.SeriesCount * process.PeriodCount).Select(Levels)
            .ToList();
        var matrix = rows[0].Select((_, column) => Levels([.. rows.Select(row => row[column])])).ToList();
        var all = Takers.SelectMany(n => Enumerable.Range(0, study.PeriodCount).Select(t => (n, t))).ToList();
        var kept = Enumerable.Range(0, all.Count).Where(i => matrix[i][i] > LeastVariance).ToList();
        RandomLevels = [.. kept.Select(i => all[i])];
        Covariance = [.. kept.SelectMany(i => kept.Select(j => matrix[Math.Min(i, j)][Math.Max(i, j)]))];
        DeviationsM3 = [.. study.Reservoirs.Select(_ => new double[study.PeriodCount])];
        kept.ForEach(i => DeviationsM3[all[i].n][all[i].t] = Math.Sqrt(matrix[i][i]) * study.PeriodSeconds);
        CheckRoom();
        CheckSize();
    }

    /// <summary>The levels that have a variance, in the order of <see cref="Covariance"/>.</summary>
    public IReadOnlyList<(int Reservoir, int Period)> RandomLevels { get; }

    public double[] Covariance { get; }

    /// <summary>The standard deviation of each volume, by reservoir and then period.</summary>
    public double[][] DeviationsM3 { get; }

    private IEnumerable<int> Takers =>
        Enumerable.Range(0, study.Reservoirs.Count).Where(n => study.Reservoirs[n].InflowSeries != "");

    public double Mean(int reservoir, int period) => mean[reservoir][period];

    /// <summary>What the values of all series add to each random reservoir by the end of each period.</summary>
    private double[] Levels(double[] values) =>
    [
        .. Takers.Select(n => study.Reservoirs[n]).SelectMany(reservoir =>
        {
            var (count, sum) = (study.InflowPeriodCount, 0.0);
            var flows = InPeriods(reservoir, values.AsSpan(study.SeriesOf(reservoir) * count, count));
            return flows.Select(flow => sum += flow);
        }),
    ];

    /// <summary>A series as a reservoir's mean inflow in each period of the plan.</summary>
    private double[] InPeriods(ValleyReservoir reservoir, ReadOnlySpan<double> series)
    {
        var (flows, length) = (new double[study.PeriodCount], study.InflowHours / study.PeriodHours);
        var unit = reservoir.InflowFactor * study.InflowUnitM3PerS;
        for (var j = 0; j < series.Length; j++)
        {
            var (start, end) = (j * length, (j + 1) * length);
            for (var t = (int)start; t < Math.Min(end, flows.Length); t++)
            {
                flows[t] += unit * series[j] * (Math.Min(end, t + 1) - Math.Max(start, t));
            }
        }

        return flows;
    }

    private void CheckRoom()
    {
        foreach (var (n, t) in RandomLevels)
        {
            var volume = study.Reservoirs[n].MaxVolumeM3[t];
            if (study.Reservoirs[n].MinVolumeM3[t] == volume)
            {
                throw new InvalidInputException(
                    $"reservoirs[{n}].maxVolumeM3[{t}]",
                    $"is {volume}, like reservoirs[{n}].minVolumeM3[{t}]; a random level needs room between them.");
            }
        }
    }

    private void CheckSize()
    {
        var volumes = mean.Select(flows => flows.Sum(Math.Abs) * study.PeriodSeconds);
        var largest = volumes.Concat(DeviationsM3.Select(Enumerable.Max)).Max();
        if (!(largest <= LargestM3))
        {
            throw new InvalidInputException(
                "inflows.unit",
                $"makes the inflows move a volume by {largest:G3} m³; the most is {LargestM3:G3}.");
        }
    }
}
