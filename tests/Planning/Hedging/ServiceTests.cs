using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.Engine.Hedging;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Tests.Hedging;

/// <summary>Refusals and cancellation.</summary>
public class ServiceTests(PlanningHost host)
{
    private static readonly Dictionary<string, Func<SupplyHedgingStudy>> Mistakes = new()
    {
        ["periodHours is 0"] = Gaussian(study => study.PeriodHours = 0),
        ["reliability is missing"] = Gaussian(study => study.ClearReliability()),
        ["maxSurplusMw is 0"] = Gaussian(study => study.MaxSurplusMw = 0),
        ["load must have one of"] = Gaussian(study => study.Load = null),
        ["load.gaussian.meanMw has 745 periods"] = Gaussian(study => study.Load.Gaussian.MeanMw.Add(new double[733])),
        ["load.gaussian.meanMw[1] is NaN"] = Gaussian(study => study.Load.Gaussian.MeanMw[1] = double.NaN),
        ["load.gaussian.hourlyCorrelation is missing"] =
            Gaussian(study => study.Load.Gaussian.ClearHourlyCorrelation()),
        ["load.gaussian.hourlyCorrelation is 0.9999,"] =
            Gaussian(study => study.Load.Gaussian.HourlyCorrelation = 0.9999),
        ["sources has 0 sources"] = Gaussian(study => study.Sources.Clear()),
        ["sources has 2 with a random availability"] =
            Gaussian(study => study.Load.Gaussian.MeanMw.Add(new double[700])),
        ["sources[2].name is \"Reservoir\""] = Gaussian(study => study.Sources[1].Name = "Reservoir"),
        ["sources[1].kind must be"] = Gaussian(study => study.Sources[1].Kind = SourceKind.Unspecified),
        ["sources[1].maxMw has length 11"] = Gaussian(study => study.Sources[1].MaxMw.RemoveAt(0)),
        ["sources[1].costPerMwh comes to"] =
            Gaussian(study => (study.Sources[1].CostPerMwh[0], study.Sources[1].MaxMw[0]) = (1e9, 1e7)),
        ["sources[2].energyMwh is missing"] = Gaussian(study => study.Sources[2].ClearEnergyMwh()),
        ["sources[0].availability.mean[0] is 94"] = Gaussian(study => study.Sources[0].Availability.Mean[0] = 94),
        ["sources[0].availability.min needs load.range"] = Gaussian(study => study.Sources[0].Availability.Min.Add(0)),
        ["options.method is CHANCE_METHOD_HOEFFDING"] =
            Gaussian(study => study.Options.Method = ChanceMethod.Hoeffding),
        ["load.range.meanMw[3] is 5; it must be at least load.range.minMw[3] ("] =
            Changed(Studies.Ranged, study => study.Load.Range.MeanMw[3] = 5),
        ["sources[0].availability.mean[2] is 0.1; it must be at least sources[0].availability.min[2] ("] =
            Changed(Studies.Ranged, study => study.Sources[0].Availability.Mean[2] = 0.1),
        ["load.sample.scenarios has 0"] = Sampled(study => study.Load.Sample.Scenarios.Clear()),
        ["load.sample.scenarios[1].weight is 0"] = Sampled(study => study.Load.Sample.Scenarios[1].Weight = 0),
        ["load.sample.scenarios[2].valuesMw has length 0"] =
            Sampled(study => study.Load.Sample.Scenarios[2].ValuesMw.Clear()),
        ["sources[0].availability.scenarios has 3 scenarios"] =
            Sampled(study => study.Load.Sample.Scenarios.RemoveAt(0)),
        ["sources[0].availability.mean is given beside"] = Sampled(study => study.Sources[0].Availability.Mean.Add(1)),
        ["load.sample.scenarios has 3,000 scenarios; for a model"] = () => Studies.Sampled(3000),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field_and_cause(string message)
    {
        using var call = host.Client.PlanSupplyHedging(
            new() { Study = Mistakes[message](), ValidateOnly = true },
            cancellationToken: TestContext.Current.CancellationToken);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext());

        var first = refusal.AsRefusal()!.Violations[0];
        Assert.Equal(message.Split(' ')[0], first.Field);
        Assert.StartsWith(message, $"{first}");
    }

    [Fact]
    public async Task Cancellation_ends_the_search()
    {
        using var source = new CancellationTokenSource();
        var planner = new HedgingPlanner(new ChancePlanner(host));

        var planning = planner.PlanAsync(Studies.Sampled(1000), new Canceller(source), source.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => planning);
    }

    private static Func<SupplyHedgingStudy> Gaussian(Action<SupplyHedgingStudy> change) =>
        Changed(Studies.Example, change);

    private static Func<SupplyHedgingStudy> Sampled(Action<SupplyHedgingStudy> change) =>
        Changed(() => Studies.Sampled(3), change);

    private static Func<SupplyHedgingStudy> Changed(
        Func<SupplyHedgingStudy> start, Action<SupplyHedgingStudy> change) => () =>
    {
        var study = start();
        change(study);
        return study;
    };

    private sealed class Canceller(CancellationTokenSource source) : IProgress<Progress>
    {
        public void Report(Progress value) => source.Cancel();
    }
}
