using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class HydroWindValidation(HydroWindStudy study)
{
    private const int MaxPeriods = 1000;
    private const int MaxGenzPeriods = 200;
    private const int MaxSweepPoints = 50;
    private const double MaxPeriodCorrelation = 0.9995;

    // Far beyond any plant or currency, and close enough that no product overflows.
    private static readonly Interval Price = new(-1e9, 1e9);
    private static readonly Interval Power = new(0, 1e7);
    private static readonly Interval Magnitude = new(1e-6, 1e7);
    private static readonly Interval Volume = new(0, 1e14);
    private static readonly Interval BelowOne = new(0, 1, OpenAbove: true);

    private readonly Violations violations = new();

    /// <summary>The volumes that the reservoir may hold.</summary>
    public static Interval VolumesOf(HydroPlant hydro) => new(hydro.MinVolumeM3, hydro.MaxVolumeM3)
    {
        LowerField = "hydro.minVolumeM3",
        UpperField = "hydro.maxVolumeM3",
    };

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 168));
        violations.RequiredNumber("reliability", study.HasReliability, study.Reliability, BelowOne);
        var count = study.PricePerMwh.Count;
        violations.Require(
            count is > 0 and <= MaxPeriods, "pricePerMwh", $"has {count} periods; it must have 1 to {MaxPeriods}.");
        violations.Numbers("pricePerMwh", study.PricePerMwh, Price);
        Series("demandMw", study.DemandMw, Power);
        if (violations.Require(study.Hydro is not null, "hydro", "is missing; it describes the hydro plant."))
        {
            CheckHydro(study.Hydro!);
        }

        CheckWind(study.Wind);
        CheckSettings();
        if (study.WindHistory is not null && !violations.Any)
        {
            WindWindows.Check(study, violations);
        }

        violations.ThrowIfAny();
    }

    private void CheckHydro(HydroPlant hydro)
    {
        violations.Number("hydro.maxPowerMw", hydro.MaxPowerMw, Magnitude);
        violations.Number("hydro.mwhPerM3", hydro.MwhPerM3, new Interval(1e-9, 1000));
        Series("hydro.inflowM3PerHour", hydro.InflowM3PerHour, new Interval(-1e12, 1e12));
        var (least, most) = (hydro.MinVolumeM3, hydro.MaxVolumeM3);
        var hasLimits = violations.Number("hydro.minVolumeM3", least, Volume)
            && violations.Number("hydro.maxVolumeM3", most, Volume)
            && violations.Require(
                most > 0 || !(hydro.InitialVolumeM3 > 0),
                "hydro.maxVolumeM3",
                $"is 0 or missing; it must be at least initialVolumeM3, {hydro.InitialVolumeM3}.")
            && violations.Require(least <= most, "hydro.minVolumeM3", $"is {least}, above maxVolumeM3, {most}.");
        var volumes = hasLimits ? VolumesOf(hydro) : Volume;
        var initial = volumes.Snap(hydro.InitialVolumeM3);
        violations.RequiredNumber("hydro.initialVolumeM3", hydro.HasInitialVolumeM3, initial, volumes);
        var final = volumes with { Lower = 0, LowerField = null };
        violations.State("hydro.minFinalVolumeM3", hydro.MinFinalVolumeM3, final);
    }

    private void CheckWind(WindFarm? wind)
    {
        if (wind?.Speed is { } speed)
        {
            violations.Number("wind.cubicCoefficient", wind.CubicCoefficient, Magnitude with { Lower = 1e-12 });
            violations.Number("wind.ratedPowerMw", wind.RatedPowerMw, Magnitude);
            violations.Number("wind.speed.exponent", speed.Exponent, new Interval(0.1, 3));
            violations.Number("wind.speed.mean", speed.Mean, Magnitude);
            violations.Number("wind.speed.standardDeviation", speed.StandardDeviation, Magnitude);
            violations.Number("wind.speed.lastSpeedMPerS", speed.LastSpeedMPerS, new Interval(0, 120));
            Correlation("wind.speed.hourlyCorrelation", speed.HasHourlyCorrelation, speed.HourlyCorrelation);
        }
        else if (wind?.GaussianPower is { } power)
        {
            Series("wind.gaussianPower.meanMw", power.MeanMw, Power);
            Series("wind.gaussianPower.standardDeviationMw", power.StandardDeviationMw, Magnitude);
            Correlation("wind.gaussianPower.hourlyCorrelation", power.HasHourlyCorrelation, power.HourlyCorrelation);
        }
        else
        {
            violations.Add("wind", "needs a model of its uncertainty: either speed or gaussianPower.");
        }
    }

    private void CheckSettings()
    {
        violations.Require(
            Enum.IsDefined(study.Method) && study.Method != Method.Quadrature,
            "method",
            $"is {study.Method}, which is no known method for a plan.");
        violations.Require(
            study.Method != Method.Genz || study.PricePerMwh.Count <= MaxGenzPeriods,
            "method",
            $"is METHOD_GENZ, which takes at most {MaxGenzPeriods} periods; pricePerMwh has "
            + $"{study.PricePerMwh.Count}.");
        Count("accuracyLevel", study.HasAccuracyLevel, study.AccuracyLevel, 0, 8);
        Count("startCount", study.HasStartCount, study.StartCount, 1, 64);
        Count("simulationPathCount", study.HasSimulationPathCount, study.SimulationPathCount, 1000, 2_000_000);
        Count("windPathCount", true, study.WindPathCount, 0, 200);
        if (study.StressTest is { } stress)
        {
            Count("stressTest.scenarioCount", stress.HasScenarioCount, stress.ScenarioCount, 1, 20_000);
        }

        if (study.Sweep?.Reliabilities is { } points)
        {
            violations.Numbers("sweep.reliabilities", points, BelowOne);
            violations.Require(
                points.Count <= MaxSweepPoints,
                "sweep.reliabilities",
                $"has {points.Count} values; it may have at most {MaxSweepPoints}.");
        }
    }

    private void Correlation(string field, bool present, double hourly)
    {
        if (violations.RequiredNumber(field, present, hourly, BelowOne) && study.PeriodHours > 0)
        {
            var neighbours = Math.Pow(hourly, study.PeriodHours);
            violations.Require(
                neighbours <= MaxPeriodCorrelation,
                field,
                $"is {hourly}, which correlates neighbouring periods by {neighbours:G6}; the most is "
                + $"{MaxPeriodCorrelation}. Raise periodHours.");
        }
    }

    private void Series(string field, IReadOnlyList<double> values, Interval allowed) =>
        violations.Series(field, values, allowed, "pricePerMwh", study.PricePerMwh.Count);

    private void Count(string field, bool present, int value, int least, int most)
    {
        if (present)
        {
            violations.Number(field, value, new Interval(least, most));
        }
    }
}
