using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Chance;

/// <summary>
/// Invented hedging and valley studies of 24 to 192 periods, each with Bonferroni's plan to compare. Some are very
/// small or large in size or money, or have negative prices or hardly any variance. The benchmarks use them too.
/// </summary>
internal sealed class SeededStudies(int seed)
{
    /// <summary>The seeds from 0 up to this give as many studies of each kind.</summary>
    public const int SeedCount = 25;

    private static readonly (int Count, double Hours)[] Horizons =
        [(24, 1), (48, 0.5), (96, 0.25), (168, 1), (192, 0.25)];

    private readonly Random random = new(seed);

    public int PeriodCount { get; init; } = Horizons[seed % Horizons.Length].Count;

    public double PeriodHours { get; init; } = Horizons[seed % Horizons.Length].Hours;

    /// <summary>Multiplies every power, flow and volume.</summary>
    public double Size { get; init; } = (seed % 7) switch { 3 => 1e-4, 5 => 1e4, _ => 1 };

    /// <summary>Multiplies every price and cost.</summary>
    public double Money { get; init; } = (seed % 6) switch { 2 => 1e4, 4 => 1e-4, _ => 1 };

    public int ReservoirCount { get; init; } = 1 + (seed % 4);

    private bool HasNegativePrices => seed % 3 == 1;

    public SupplyHedgingStudy Hedging()
    {
        var (level, swing) = (Size * Draw(50, 500), Draw(0.1, 0.3));
        var load = Series(hour => level * (1 - (swing * Math.Cos((hour - 2) * Math.PI / 12))));
        var error = Draw(0.02, 0.06) * Calm();
        var study = new SupplyHedgingStudy
        {
            PeriodHours = PeriodHours,
            Reliability = Pick(0.8, 0.9, 0.95, 0.99),
            Load = new()
            {
                Gaussian = new()
                {
                    MeanMw = { load },
                    StandardDeviationMw = { load.Select(mean => error * mean) },
                    HourlyCorrelation = Pick(0, 0.6, 0.8, 0.95),
                },
            },
            Options = new() { Compare = { ChanceMethod.Bonferroni } },
        };
        var gas = Source("gas", SourceKind.Thermal, 0.6 * level, Draw(40, 90));
        var wind = Source("wind", SourceKind.Renewable, 0.5 * level, Pick(0, 0, 30));
        var lake = Source("lake", SourceKind.Hydro, 0.3 * level, 5);
        var block = Source("block", SourceKind.Contract, 0.25 * level, Draw(40, 80));
        var spot = Source("spot", SourceKind.Market, 1.3 * level, 0);
        spot.CostPerMwh.Clear();
        spot.CostPerMwh.Add(Prices());
        lake.EnergyMwh = 0.1 * level * PeriodCount * PeriodHours;
        block.FixedCost = Money * level * PeriodCount * PeriodHours;
        if (seed % 4 != 2)
        {
            var phase = Draw(0, 6);
            gas.Availability = Availability(Series(_ => 0.94), 0.02 * Calm());
            wind.Availability = Availability(Series(hour => 0.4 + (0.15 * Math.Sin(phase + (hour / 5)))), 0.08);
        }

        study.Sources.Add([gas, wind, spot]);
        study.Sources.Add(new[] { lake, block }.Where(_ => random.Next(2) == 0));
        if (random.Next(4) == 0)
        {
            study.MaxSurplusMw = 0.8 * level;
        }

        return study;
    }

    /// <summary>A tree of reservoirs, each with a river of its own. The rivers share their weather.</summary>
    public HydroValleyStudy Valley()
    {
        var (persistence, weather) = (Math.Pow(Draw(0.5, 0.95), PeriodHours), Pick(0, 0.5, 0.8));
        var all = Enumerable.Range(0, ReservoirCount).ToList();
        var pairs = all.SelectMany(i => all.Select(j => i == j)).ToList();
        var study = new HydroValleyStudy
        {
            PeriodHours = PeriodHours,
            Reliability = Pick(0.8, 0.9, 0.95, 0.99),
            PricePerMwh = { Prices() },
            Inflows = new()
            {
                Process = new()
                {
                    Coefficients = { pairs.Select(isSame => isSame ? persistence : 0) },
                    InnovationCovariance =
                    {
                        pairs.Select(isSame => (1 - (persistence * persistence)) * (isSame ? 1 : weather)),
                    },
                },
            },
            Options = new() { Compare = { ChanceMethod.Bonferroni } },
        };
        var flows = all.ConvertAll(_ => Size * Draw(5, 20));
        all.ForEach(n => AddReservoir(study, n, flows[n], flows.Skip(n).Sum()));
        return study;
    }

    /// <param name="study">The valley so far, which has the reservoirs below this one.</param>
    /// <param name="n">The reservoir's number.</param>
    /// <param name="flow">Its own mean inflow.</param>
    /// <param name="mostFlow">The most that can reach it on average, from the reservoirs above.</param>
    private void AddReservoir(HydroValleyStudy study, int n, double flow, double mostFlow)
    {
        var hours = PeriodCount * PeriodHours;
        var deviation = flow * Draw(0.1, 0.25);
        var volume = 3600 * deviation * Math.Min(hours, Math.Sqrt(40 * hours)) * Draw(8, 16);
        var (head, calm) = (Draw(0.5, 2), Calm());
        var worth = Money * Draw(20, 60) * head * (n + 1) / 3600;
        var reservoir = new ValleyReservoir
        {
            Name = $"lake {n}",
            InitialVolumeM3 = Draw(0.3, 0.8) * volume,
            MinVolumeM3 = { Series(_ => 0.1 * volume) },
            MaxVolumeM3 = { Series(_ => volume) },
            InflowSeries = $"river {n}",
            MaxSpillM3PerS = 2 * mostFlow,
            Downstream = n == 0 ? "" : $"lake {random.Next(Math.Max(0, n - 2), n)}",
            DelayHours = n == 0 ? 0 : Pick(0, 0.5, 2),
            RecentReleaseM3PerS = { flow },
        };
        if (random.Next(4) > 0)
        {
            reservoir.WaterValues.Add(new WaterValue { ValuePerM3 = worth });
            reservoir.WaterValues.Add(new WaterValue { AboveM3 = volume / 2, ValuePerM3 = 0.7 * worth });
        }

        study.Reservoirs.Add(reservoir);
        study.Inflows.Process.Series.Add(new ProcessSeries
        {
            Name = reservoir.InflowSeries,
            Trend = { Series(hour => flow * (1 + (0.2 * Math.Sin(n + (hour / 20))))) },
            Scale = { Series(_ => calm * deviation) },
        });
        var most = mostFlow * Pick(0.7, 1.5, 2.5);
        OutputPoint[] curve =
        [
            new() { FlowM3PerS = 0.7 * most, PowerMw = 0.7 * most * head },
            new() { FlowM3PerS = most, PowerMw = 0.95 * most * head },
        ];
        study.Turbines.Add(new ValleyTurbine { Name = $"plant {n}", Reservoir = reservoir.Name, Curve = { curve } });
        if (n > 0 && random.Next(3) == 0)
        {
            study.Pumps.Add(new ValleyPump
            {
                Name = $"pump {n}",
                From = reservoir.Downstream,
                To = reservoir.Name,
                MaxFlowM3PerS = flow,
                MaxPowerMw = 1.3 * flow * head,
            });
        }
    }

    private SupplySource Source(string name, SourceKind kind, double mw, double cost) =>
        new() { Name = name, Kind = kind, MaxMw = { Series(_ => mw) }, CostPerMwh = { Series(_ => Money * cost) } };

    private SourceAvailability Availability(double[] mean, double deviation) => new()
    {
        Mean = { mean },
        StandardDeviation = { Series(_ => deviation) },
        HourlyCorrelation = Pick(0, 0.9, 0.95),
    };

    /// <summary>Peaks in the morning and evening, and on some days a solar dip below 0.</summary>
    private double[] Prices() => Series(hour =>
    {
        var dip = HasNegativePrices ? 90 * Math.Exp(-Math.Pow(((hour % 24) - 13) / 2.5, 2)) : 0;
        return Money * (60 - (25 * Math.Cos((hour - 1) * Math.PI / 6)) - dip + Draw(-8, 8));
    });

    /// <summary>The factor of a standard deviation. Three in ten leave little or nothing of it.</summary>
    private double Calm() => random.Next(10) < 3 ? Pick(0, 1e-9, 1e-6, 1e-3) : 1;

    private double[] Series(Func<double, double> atHour) =>
        [.. Enumerable.Range(0, PeriodCount).Select(t => atHour(t * PeriodHours))];

    private double Draw(double from, double to) => double.Lerp(from, to, random.NextDouble());

    private double Pick(params double[] choices) => choices[random.Next(choices.Length)];
}
