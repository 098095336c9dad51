using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Invented studies that keep a solver busy for many seconds, one for each way of solving.</summary>
internal static class LongStudies
{
    public static IReadOnlyDictionary<string, Func<Study>> All { get; } = new Dictionary<string, Func<Study>>
    {
        ["rectangle"] = () => Studies.Example("probability", study =>
        {
            study.RectangleProbability.AbsoluteTolerance = 1e-14;
            study.RectangleProbability.MaxSampleCount = 1 << 30;
        }),
        ["band"] = () => new Study
        {
            SimultaneousBand = new()
            {
                Distribution = Studies.Example("probability").RectangleProbability.Distribution,
                AbsoluteTolerance = 1e-13,
                MaxSampleCount = 1 << 30,
            },
        },
        ["hydro-wind"] = () => Studies.Example("hydro-wind", study =>
            (study.HydroWind.Method, study.HydroWind.AccuracyLevel, study.HydroWind.StartCount) = (Method.Genz, 8, 64)),
        ["valley"] = () => Studies.Example("hydro-valley", study => study.HydroValley.Options = new()
        {
            RelativeGap = 1e-6,
            Compare = { ChanceMethod.Sqp, ChanceMethod.MaxReliability },
        }),
        ["portfolio"] = () => Studies.Example("portfolio-daily", study =>
            (study.Portfolio.Sweep, study.Portfolio.SimulationPathCount) = (new(), 1_000_000)),
        ["supply hedging"] = () => Studies.Example("supply-hedging", study => Repeat(study.SupplyHedging, days: 6)),
        ["scenario MILP"] = () => new Study { ChanceConstrained = Cover(rowCount: 40, scenarioCount: 300) },
        ["firming by Benders"] = () => Firming(new() { Algorithm = RobustAlgorithm.Benders }),
        ["firming by big M"] = () => Firming(new() { WorstCaseSearch = WorstCaseSearch.BigM }),
        ["firming on scenarios"] = () => Studies.Example("firming", study =>
        {
            Repeat(study.FirmingPlan, days: 3);
            study.FirmingPlan.ExpectedProfit = new() { ScenarioCount = 200, CvarWeight = 0.5 };
        }),
        ["backtest"] = () => Studies.Example("firming-backtest", study => study.FirmingBacktest.Grid = new()
        {
            Budgets = { Enumerable.Range(1, 10) },
        }),
        ["forest"] = () => Training(ForecastMethod.Forest),
        ["LSTM"] = () => Training(ForecastMethod.Lstm),
        ["flow"] = () => Training(ForecastMethod.Flow),
        ["seasonal fit"] = () => new Study
        {
            SeasonalFit = new()
            {
                PeriodHours = 1,
                Order = 100,
                Series =
                {
                    Enumerable.Range(0, 10).Select(i => new SeasonalSeries
                    {
                        Name = $"{i}",
                        Values = { Noise(100_000, seed: i) },
                    }),
                },
            },
        },
        ["storage by descent"] = () => Storage(StorageMethod.Descent, 200_000),
        ["storage by GLOP"] = () => Storage(StorageMethod.ExtensiveForm, 50_000),
        ["commitment by relaxation"] = () => Commitment(CommitmentMethod.Lagrangian, copies: 20),
        ["commitment by SCIP"] = () => Commitment(CommitmentMethod.Milp, copies: 2),
    };

    private static IEnumerable<double> Noise(int count, int seed = 1)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ => random.NextDouble());
    }

    private static void Replace<T>(RepeatedField<T> list, IEnumerable<T> items)
    {
        T[] replacement = [.. items];
        list.Clear();
        list.Add(replacement);
    }

    private static void Repeat(int days, RepeatedField<double>[] lists) =>
        Array.ForEach(lists, list => Replace(list, Enumerable.Repeat(list, days).SelectMany(day => day)));

    private static void Repeat(FirmingPlanStudy plan, int days) => Repeat(
        days,
        [
            plan.Contract.PricePerKwh, plan.Contract.RampLimitKw, plan.Forecast.PointKw,
            .. plan.Forecast.Quantiles.Select(quantile => quantile.ValuesKw),
        ]);

    private static void Repeat(SupplyHedgingStudy study, int days)
    {
        var shares = study.Sources.Select(source => source.Availability).OfType<SourceAvailability>();
        Repeat(
            days,
            [
                study.Load.Gaussian.MeanMw, study.Load.Gaussian.StandardDeviationMw,
                .. study.Sources.SelectMany(source => new[] { source.MaxMw, source.CostPerMwh }),
                .. shares.SelectMany(share => new[] { share.Mean, share.StandardDeviation }),
            ]);
        study.Sources.Single(source => source.HasEnergyMwh).EnergyMwh *= days;
    }

    /// <summary>Each variable covers a load of its own. The hard part is which scenarios may fail.</summary>
    private static ChanceConstrainedStudy Cover(int rowCount, int scenarioCount)
    {
        string[] names = [.. Enumerable.Range(0, rowCount).Select(i => $"{i}")];
        var rows = names.Select(name => new LinearRow
        {
            Terms = { new LinearTerm { Variable = name }, new LinearTerm { Random = name, Coefficient = -1 } },
            Lower = 0,
        });
        var scenarios = Noise(rowCount * scenarioCount).Chunk(rowCount)
            .Select(loads => new DataScenario { Values = { loads } });
        return new()
        {
            Variables = { names.Select(name => new DecisionVariable { Name = name, Cost = 1 }) },
            ChanceConstraints = { new ChanceConstraint { Reliability = 0.5, Rows = { rows } } },
            Uncertainty = new() { Names = { names }, Scenarios = new() { Scenarios = { scenarios } } },
            Options = new() { RelativeGap = 1e-6 },
        };
    }

    private static Study Firming(RobustPlanner planner) => Studies.Example("firming", study =>
    {
        Repeat(study.FirmingPlan, days: 5);
        (planner.Quantile, planner.Budget, planner.AbsoluteGap) = (0.1, 100, 0);
        study.FirmingPlan.Robust = planner;
    });

    private static Study Training(ForecastMethod method) => Studies.Example("forecast-training", study =>
    {
        var training = study.ForecastTraining;
        (training.Method, training.FoldCount, training.MemberCount, training.Intraday) = (method, 10, 5, false);
        const int periodCount = 300 * 96;
        Replace(training.MeasuredKw, Noise(periodCount).Select(x => x * training.CapacityKw));
        Replace(training.Weather, Enumerable.Range(0, 6).Select(i => new WeatherSeries
        {
            Name = $"{i}",
            Values = { Noise(periodCount, seed: i) },
        }));
    });

    private static Study Storage(StorageMethod method, int periodCount) => Studies.Example("pumped-storage", study =>
    {
        var storage = study.PumpedStorage;
        (storage.Method, storage.Tree, storage.Plant.CapacityMwh) = (method, null, 100_000);
        Replace(storage.PricePerMwh, Noise(periodCount).Select(x => 100 * x));
    });

    private static Study Commitment(CommitmentMethod method, int copies) => Studies.Example("unit-commitment", study =>
    {
        var system = study.UnitCommitment;
        (system.Method, system.GapTolerance) = (method, 0);
        Replace(system.Units, Enumerable.Range(0, copies).SelectMany(copy =>
            system.Units.Select(unit => new ThermalUnit(unit) { Name = $"{unit.Name} {copy}" })));
        Replace(system.DemandMw, system.DemandMw.Select(mw => mw * copies));
    });
}
