using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>Refusals, progress, defaults and cancellation.</summary>
public class ServiceTests(PlanningHost host)
{
    private static readonly Dictionary<string, Action<HydroWindStudy>> Mistakes = new()
    {
        ["periodHours is 0"] = study => study.PeriodHours = 0,
        ["reliability is missing"] = study => study.ClearReliability(),
        ["reliability is 1; it must be at least 0 and below 1"] = study => study.Reliability = 1,
        ["reliability is NaN"] = study => study.Reliability = double.NaN,
        ["pricePerMwh has 0 periods"] = study => study.PricePerMwh.Clear(),
        ["pricePerMwh has 1001 periods"] = study => study.PricePerMwh.Add(new double[953]),
        ["pricePerMwh[3] is NaN"] = study => study.PricePerMwh[3] = double.NaN,
        ["pricePerMwh[0] is Infinity"] = study => study.PricePerMwh[0] = double.PositiveInfinity,
        ["demandMw has length 47, but pricePerMwh has length 48"] = study => study.DemandMw.RemoveAt(0),
        ["demandMw[5] is -1"] = study => study.DemandMw[5] = -1,
        ["hydro is missing"] = study => study.Hydro = null,
        ["hydro.maxPowerMw is 0"] = study => study.Hydro.MaxPowerMw = 0,
        ["hydro.mwhPerM3 is 0"] = study => study.Hydro.MwhPerM3 = 0,
        ["hydro.inflowM3PerHour has length 0"] = study => study.Hydro.InflowM3PerHour.Clear(),
        ["hydro.minVolumeM3 is 5000000, above maxVolumeM3"] = study => study.Hydro.MinVolumeM3 = 5e6,
        ["hydro.maxVolumeM3 is 0 or missing"] = study => study.Hydro.MaxVolumeM3 = 0,
        ["hydro.initialVolumeM3 is missing"] = study => study.Hydro.ClearInitialVolumeM3(),
        ["hydro.initialVolumeM3 is 1; it must be at least hydro.minVolumeM3 (2400000) and at most hydro.maxVolumeM3"] =
            study => study.Hydro.InitialVolumeM3 = 1,
        ["hydro.minFinalVolumeM3 is 9000000"] = study => study.Hydro.MinFinalVolumeM3 = 9e6,
        ["wind needs a model"] = study => study.Wind = null,
        ["wind.ratedPowerMw is 0"] = study => study.Wind.RatedPowerMw = 0,
        ["wind.speed.standardDeviation is -1"] = study => study.Wind.Speed.StandardDeviation = -1,
        ["wind.speed.hourlyCorrelation is missing"] = study => study.Wind.Speed.ClearHourlyCorrelation(),
        ["wind.speed.hourlyCorrelation is 0.99999, which"] = study => study.Wind.Speed.HourlyCorrelation = 0.99999,
        ["wind.speed.lastSpeedMPerS is -2"] = study => study.Wind.Speed.LastSpeedMPerS = -2,
        ["wind.speed keeps the speed above zero"] =
            study => (study.Wind.Speed.Mean, study.Wind.Speed.HourlyCorrelation) = (0.5, 0),
        ["wind.gaussianPower.standardDeviationMw[0] is 0"] = study => study.WithGaussianWind(5, 0, 0.9),
        ["method is 9"] = study => study.Method = (Method)9,
        ["accuracyLevel is 9"] = study => study.AccuracyLevel = 9,
        ["startCount is 0"] = study => study.StartCount = 0,
        ["simulationPathCount is 10"] = study => study.SimulationPathCount = 10,
        ["windPathCount is -1"] = study => study.WindPathCount = -1,
        ["sweep.reliabilities[1] is 70"] = study => study.Sweep = new() { Reliabilities = { 0.5, 70 } },
        ["sweep.reliabilities has 51 values"] = study => study.Sweep = new() { Reliabilities = { new double[51] } },
        ["stressTest.scenarioCount is 0"] = study => study.StressTest = new() { ScenarioCount = 0 },
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field_and_cause(string message)
    {
        var study = Studies.Example();
        Mistakes[message](study);

        var solving = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));
        var validating = await Assert.ThrowsAsync<RpcException>(() => ValidateAsync(study));

        var first = solving.AsRefusal()!.Violations[0];
        Assert.Equal(message.Split(' ')[0], first.Field);
        Assert.StartsWith(message, $"{first}");
        Assert.Equal(solving.Status.Detail, validating.Status.Detail);
    }

    [Fact]
    public async Task Validating_a_good_study_streams_nothing() => Assert.False(await ValidateAsync(Studies.Example()));

    [Fact]
    public async Task Progress_never_falls_and_the_report_lists_the_defaults()
    {
        var (study, progress) = (Studies.Example(), new List<Progress>());
        study.Hydro.ClearMinFinalVolumeM3();
        (study.Seed, study.Sweep) = (7, new ReliabilitySweep { Reliabilities = { 0.2 } });

        var result = await host.PlanAsync(study, progress);

        var fractions = progress.Select(update => update.Fraction).ToList();
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(result.Profit, progress[^1].Objective, 0.1);
        Assert.Equal(result.Report.IterationCount, progress[^1].Iteration);
        Assert.Equal(
            ["hydro.minFinalVolumeM3=2400000", "method=METHOD_AUTO", "startCount=4", "simulationPathCount=100000"],
            result.Report.AppliedDefaults.Select(applied => $"{applied.Field}={applied.Value}"));
    }

    [Fact]
    public async Task Cancellation_ends_the_search()
    {
        using var source = new CancellationTokenSource();

        var planning = new HydroWindPlanner(host).PlanAsync(Studies.Example(), new Canceller(source), source.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => planning);
    }

    private async Task<bool> ValidateAsync(HydroWindStudy study)
    {
        using var call = host.Client.PlanHydroWind(new PlanHydroWindRequest { Study = study, ValidateOnly = true });
        return await call.ResponseStream.MoveNext();
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<Progress>
    {
        public void Report(Progress value) => source.Cancel();
    }
}
