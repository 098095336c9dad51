using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

/// <summary>
/// An invented utility of the size that Nowak describes: 25 units from lignite to gas turbines, and 7 storage plants,
/// over 168 hours. Scenarios branch off at even intervals through the week, each with its own error in demand.
/// </summary>
internal static class SeededWeek
{
    private const int Hours = 168;

    private static readonly double[] DailyShape =
    [
        0.66, 0.63, 0.61, 0.61, 0.63, 0.70, 0.83, 0.93, 0.97, 0.98, 0.99, 1.00,
        0.98, 0.96, 0.94, 0.93, 0.95, 0.99, 1.00, 0.97, 0.91, 0.85, 0.78, 0.71,
    ];

    private static readonly Kind[] Fleet =
    [
        new("Large lignite", Count: 4, Mw: 800, Least: 0.50, PerMwh: 21, Ramp: 0.30, Up: 12, Down: 10, StartHours: 8),
        new("Lignite", Count: 6, Mw: 480, Least: 0.45, PerMwh: 26, Ramp: 0.35, Up: 8, Down: 8, StartHours: 6),
        new("Hard coal", Count: 3, Mw: 350, Least: 0.35, PerMwh: 38, Ramp: 0.50, Up: 6, Down: 5, StartHours: 4),
        new("Combined cycle", Count: 3, Mw: 400, Least: 0.40, PerMwh: 52, Ramp: 1, Up: 4, Down: 3, StartHours: 1.5),
        new("Gas steam", Count: 3, Mw: 160, Least: 0.30, PerMwh: 70, Ramp: 1, Up: 3, Down: 3, StartHours: 1),
        new("Gas turbine", Count: 6, Mw: 100, Least: 0.30, PerMwh: 95, Ramp: 1, Up: 1, Down: 1, StartHours: 0.3),
    ];

    private static readonly (double Mw, double Hours)[] Reservoirs =
        [(1050, 4), (320, 6.5), (120, 5), (80, 8), (80, 6.5), (60, 10), (40, 5)];

    public static UnitCommitmentStudy Create(int seed, int scenarioCount = 50)
    {
        var random = new Random(seed);
        var study = new UnitCommitmentStudy { PeriodHours = 1, Tree = new Tree() };
        study.Units.AddRange(
            Fleet.SelectMany(kind => Enumerable.Range(1, kind.Count).Select(k => Unit(kind, k, random))));
        study.Plants.AddRange(Reservoirs.Select((size, k) => new StoragePlant
        {
            Name = $"Storage {k + 1}",
            MaxGenerationMw = size.Mw,
            MaxPumpingMw = size.Mw,
            Efficiency = 0.7 + (0.1 * random.NextDouble()),
            CapacityMwh = size.Mw * size.Hours,
            InitialMwh = size.Mw * size.Hours / 2,
        }));
        AddDemand(study, scenarioCount, peakMw: 0.85 * study.Units.Sum(unit => unit.MaxMw), random);
        return study;
    }

    private static ThermalUnit Unit(Kind kind, int number, Random random)
    {
        var (most, perMwh) = (Math.Round(kind.Mw * Near()), kind.PerMwh * Near());
        var least = Math.Round(most * kind.Least);
        var start = kind.StartHours * perMwh * most * Near();
        var unit = new ThermalUnit
        {
            Name = $"{kind.Name} {number}",
            MinMw = least,
            MaxMw = most,
            MinUpHours = kind.Up,
            MinDownHours = kind.Down,
            InitiallyOn = kind.PerMwh < 30,
            InitialHours = 24,
            InitialMw = kind.PerMwh < 30 ? Math.Round(0.8 * most) : 0,
            CostCurve = { Enumerable.Range(0, 4).Select(k => Point(least + ((most - least) * k / 3))) },
            StartCosts =
            {
                new StartCost { HoursOff = kind.Down, Cost = 0.5 * start },
                new StartCost { HoursOff = 2 * kind.Down, Cost = 0.75 * start },
                new StartCost { HoursOff = 4 * kind.Down, Cost = start },
            },
        };
        if (kind.Ramp < 1)
        {
            unit.RampUpMwPerHour = unit.RampDownMwPerHour = Math.Round(kind.Ramp * most);
            unit.StartLimitMw = unit.StopLimitMw = least;
        }

        return unit;

        double Near() => 0.9 + (0.2 * random.NextDouble());

        CostPoint Point(double mw) =>
            new() { Mw = mw, CostPerHour = perMwh * ((0.15 * most) + (0.75 * mw) + (0.1 * mw * mw / most)) };
    }

    // The error is autoregressive, with a standard deviation of 4% and an hourly correlation of 0.97.
    private static void AddDemand(UnitCommitmentStudy study, int scenarioCount, double peakMw, Random random)
    {
        List<(int Node, double Probability, double Error)> ends = [(-1, 1, 0)];
        for (var hour = 0; hour < Hours; hour++)
        {
            while (ends.Count < 1 + ((scenarioCount - 1) * Math.Min(1, hour / (Hours - 8.0))) - 0.5)
            {
                var likeliest = ends.IndexOf(ends.MaxBy(end => end.Probability));
                var (end, share) = (ends[likeliest], 0.3 + (0.4 * random.NextDouble()));
                ends[likeliest] = end with { Probability = end.Probability * share };
                ends.Add(end with { Probability = end.Probability * (1 - share) });
            }

            var mean = peakMw * DailyShape[hour % 24] * (hour < 120 ? 1 : hour < 144 ? 0.85 : 0.78);
            for (var k = 0; k < ends.Count; k++)
            {
                var radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
                var shock = radius * Math.Cos(Math.Tau * random.NextDouble());
                var error = (0.97 * ends[k].Error) + (0.04 * Math.Sqrt(1 - (0.97 * 0.97)) * shock);
                study.Tree.Parent.Add(ends[k].Node);
                study.Tree.Probability.Add(ends[k].Probability);
                study.DemandMw.Add(mean * (1 + error));
                study.ReserveMw.Add(0.05 * mean);
                ends[k] = (study.DemandMw.Count - 1, ends[k].Probability, error);
            }
        }
    }

    /// <summary>Least output and hourly ramp are shares of capacity. A cold start costs hours of full output.</summary>
    private sealed record Kind(
        string Name, int Count, int Mw, double Least, int PerMwh, double Ramp, int Up, int Down, double StartHours);
}
