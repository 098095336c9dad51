using System.Numerics.Tensors;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>
/// Lets paths of the autoregression flow into the valley, and counts where the levels of each plan pass their limits.
/// It uses no covariance.
/// </summary>
internal sealed class LevelSimulation
{
    private const int BatchSize = 500;

    private readonly HydroValleyStudy study;
    private readonly Autoregression process;
    private readonly (int Reservoir, int Series, double Factor)[] takers;

    public LevelSimulation(HydroValleyStudy study)
    {
        (this.study, process) = (study, new Autoregression(study.Inflows.Process));
        takers =
        [
            .. study.Reservoirs
                .Select((one, n) => (n, Series: study.SeriesOf(one), one.InflowFactor * study.InflowUnitM3PerS))
                .Where(taker => taker.Series >= 0),
        ];
    }

    /// <returns>For each plan, the share of paths that keep all limits, and the fan of each random level.</returns>
    public List<(double Reliability, List<LevelFan> Fans)> Run(
        IReadOnlyList<WaterAccount> plans, CancellationToken cancellation)
    {
        var count = study.Options.SimulationCount;
        var totals = plans.Select(NewTally).ToList();
        var options = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(0, plans.Count == 0 ? 0 : ((count - 1) / BatchSize) + 1, options, batch =>
        {
            var tallies = totals.ConvertAll(total => new Tally(total.Least, total.Most));
            var inflows = new double[takers.Length * study.PeriodCount];
            for (var path = batch * BatchSize; path < Math.Min(count, (batch + 1) * BatchSize); path++)
            {
                Draw(path, inflows, cancellation);
                tallies.ForEach(tally => tally.Count(inflows));
            }

            lock (totals)
            {
                totals.Zip(tallies).ToList().ForEach(pair => pair.First.Add(pair.Second));
            }
        });

        var shown = Enumerable.Range(0, study.LevelPathCount)
            .Select(path => Draw(path, new double[takers.Length * study.PeriodCount], cancellation)).ToList();
        return [.. plans.Zip(totals, (plan, total) => ((double)total.Kept / count, Fans(plan, total, shown)))];
    }

    /// <summary>The cubic metres that have come by the end of each period, for one reservoir after the other.</summary>
    private double[] Draw(int path, double[] inflows, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (series, periods, hours) = (process.Sample(study.Options.Seed, path), study.PeriodCount, study.PeriodHours);
        for (var i = 0; i < takers.Length; i++)
        {
            var river = new Hydrograph(series[takers[i].Series], study.InflowHours);
            for (var t = 0; t < periods; t++)
            {
                inflows[(i * periods) + t] = takers[i].Factor * river.Until((t + 1) * hours);
            }
        }

        return inflows;
    }

    private Tally NewTally(WaterAccount plan)
    {
        return new Tally(Room(one => one.MinVolumeM3, -1), Room(one => one.MaxVolumeM3, 1));

        double[] Room(Func<ValleyReservoir, IEnumerable<double>> limits, int side) =>
        [
            .. takers.Select(taker => taker.Reservoir).SelectMany(n => limits(study.Reservoirs[n])
                .Zip(plan.DryVolumesM3[n], (limit, dry) => limit - dry + (side * plan.SlacksM3[n]))),
        ];
    }

    private List<LevelFan> Fans(WaterAccount plan, Tally total, List<double[]> shown) =>
    [
        .. takers.Select((taker, i) =>
        {
            var (first, count) = (i * study.PeriodCount, (double)study.Options.SimulationCount);
            var places = Enumerable.Range(first, study.PeriodCount).ToList();
            var paths = shown.Select(inflows => new LevelPath
            {
                VolumeM3 = { plan.DryVolumesM3[taker.Reservoir].Select((dry, t) => dry + inflows[first + t]) },
                KeepsLimits = places.TrueForAll(k => inflows[k] >= total.Least[k] && inflows[k] <= total.Most[k]),
            });
            return new LevelFan
            {
                Reservoir = study.Reservoirs[taker.Reservoir].Name,
                MeanM3 = { plan.Reservoirs[taker.Reservoir].VolumeM3 },
                BelowShare = { places.Select(k => total.Below[k] / count) },
                AboveShare = { places.Select(k => total.Above[k] / count) },
                Paths = { paths },
            };
        }),
    ];

    /// <summary>Counts paths against the least and the most inflow that a plan has room for.</summary>
    private sealed record Tally(double[] Least, double[] Most)
    {
        public int[] Below { get; } = new int[Least.Length];

        public int[] Above { get; } = new int[Least.Length];

        public int Kept { get; private set; }

        public void Count(double[] inflows)
        {
            var faults = 0;
            for (var k = 0; k < inflows.Length; k++)
            {
                var (below, above) = (inflows[k] < Least[k] ? 1 : 0, inflows[k] > Most[k] ? 1 : 0);
                Below[k] += below;
                Above[k] += above;
                faults |= below | above;
            }

            Kept += 1 - faults;
        }

        public void Add(Tally other)
        {
            TensorPrimitives.Add<int>(Below, other.Below, Below);
            TensorPrimitives.Add<int>(Above, other.Above, Above);
            Kept += other.Kept;
        }
    }
}
