using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Planning.Tests.Valley;

internal static class Valleys
{
    public static IReadOnlyList<ChanceMethod> GaussianMethods { get; } =
    [
        ChanceMethod.Hyperplanes, ChanceMethod.Sqp, ChanceMethod.ExpectedValue, ChanceMethod.Individual,
        ChanceMethod.Bonferroni, ChanceMethod.Ellipsoid, ChanceMethod.MaxReliability,
    ];

    public static HydroValleyStudy Example() =>
        MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/hydro-valley.json"))).HydroValley;

    public static Task<HydroValleyResult> PlanAsync(this PlanningHost host, HydroValleyStudy study) =>
        new ValleyPlanner(new ChancePlanner(host))
            .PlanAsync(study, new Progress<Progress>(), TestContext.Current.CancellationToken);

    /// <summary>
    /// Hourly periods. A lake holds 36,000 of 1,000,000 m³, which is 10 m³/s for an hour, and its turbine makes 1 MW of
    /// each of 100 m³/s. The inflow is white noise of mean 20 and standard deviation 2.
    /// </summary>
    public static HydroValleyStudy Lake(params double[] prices)
    {
        var study = new HydroValleyStudy
        {
            PeriodHours = 1,
            Reliability = 0.9,
            PricePerMwh = { prices },
            Turbines = { Turbine("lake", (100, 100)) },
            Inflows = new()
            {
                Process = new()
                {
                    Series = { new ProcessSeries { Name = "river", Trend = { prices.Select(_ => 20.0) } } },
                    InnovationCovariance = { 4 },
                },
            },
            Options = new() { SimulationCount = 20_000, RelativeGap = 1e-5 },
        };
        study.Add("lake", 36_000, 1e6).InflowSeries = "river";
        return study;
    }

    public static ValleyReservoir Add(this HydroValleyStudy study, string name, double initial, double most)
    {
        study.Reservoirs.Add(new ValleyReservoir
        {
            Name = name,
            InitialVolumeM3 = initial,
            MaxVolumeM3 = { study.PricePerMwh.Select(_ => most) },
        });
        return study.Reservoirs[^1];
    }

    public static ValleyTurbine Turbine(string reservoir, params (double Flow, double Power)[] curve) => new()
    {
        Name = $"{reservoir} plant",
        Reservoir = reservoir,
        Curve = { curve.Select(point => new OutputPoint { FlowM3PerS = point.Flow, PowerMw = point.Power }) },
    };

    public static WaterValue Worth(double value, double above = 0) => new() { AboveM3 = above, ValuePerM3 = value };

    /// <summary>A forest of reservoirs with every option. All its times are whole quarter-hours.</summary>
    public static HydroValleyStudy Random(int seed)
    {
        var random = new Random(seed);
        var (count, hours, inflowHours) = (random.Next(1, 9), Pick(0.5, 1, 2), Pick(0.25, 0.75, 1, 2, 5));
        var steps = (int)Math.Ceiling(count * hours / inflowHours) + random.Next(3);
        var study = new HydroValleyStudy
        {
            PeriodHours = hours,
            Reliability = Pick(0.6, 0.9),
            PricePerMwh = { Series(count, Pick(10, -40), 100) },
            Inflows = new()
            {
                PeriodHours = inflowHours,
                Process = new()
                {
                    Series = { River("a"), River("b") },
                    Coefficients = { 0.6, 0.2, 0, 0.5 },
                    InnovationCovariance = { 1, 0.4, 0.4, 0.8 },
                },
            },
            Options = new() { SimulationCount = 5000, Seed = (uint)seed },
        };
        for (var (n, size) = (0, random.Next(1, 5)); n < size; n++)
        {
            var room = Draw(20, 40) * 3600 * Math.Max(count * hours, 2);
            var reservoir = study.Add($"r{n}", Draw(0.3, 0.7) * room, room);
            reservoir.MinVolumeM3.Add(Series(count, 0, 0.2 * room));
            reservoir.InflowM3PerS.Add(Series(count, -1, 3));
            reservoir.InflowSeries = n == 0 ? "a" : new[] { "", "a", "b" }[random.Next(3)];
            reservoir.InflowFactor = Draw(0.5, 1.5);
            reservoir.Downstream = n == 0 || random.Next(4) == 0 ? "" : $"r{random.Next(n)}";
            reservoir.DelayHours = Pick(0, 0.25, 1, 2.75, 30);
            reservoir.RecentReleaseM3PerS.Add(Series((int)Math.Ceiling(reservoir.DelayHours / hours), 0, 9));
            reservoir.MaxSpillM3PerS = Pick(0, 5);
            reservoir.WaterValues.Add([Worth(Draw(0.01, 0.03)), Worth(Draw(0, 0.01), Draw(0.2, 0.8) * room)]);
            study.Turbines.Add(Turbine(reservoir.Name, (20, Draw(20, 30)), (60, Draw(35, 60))));
            if (n > 0 && random.Next(2) == 0)
            {
                study.Pumps.Add(
                    new ValleyPump { Name = $"p{n}", From = "r0", To = $"r{n}", MaxFlowM3PerS = 9, MaxPowerMw = 12 });
            }
        }

        return study;

        ProcessSeries River(string name) => new()
        {
            Name = name,
            Trend = { Series(steps, 5, 12) },
            Scale = { Series(steps, 0.5, 1.5) },
        };

        double Draw(double from, double to) => from + ((to - from) * random.NextDouble());

        double Pick(params double[] choices) => choices[random.Next(choices.Length)];

        double[] Series(int length, double from, double to) =>
            [.. Enumerable.Range(0, length).Select(_ => Draw(from, to))];
    }
}
