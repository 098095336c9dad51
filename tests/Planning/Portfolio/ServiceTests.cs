using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine.Portfolio;
using EnergyMesh.Planning.V1;
using Grpc.Core;
using static EnergyMesh.Planning.Tests.Portfolio.Studies;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>Refusals, progress, defaults and cancellation.</summary>
public class ServiceTests(PlanningHost host)
{
    private static readonly Dictionary<string, Action<PortfolioStudy>> WithMoments = new()
    {
        ["assets has 0 assets"] = study => study.Assets.Clear(),
        ["assets has 207 assets"] = study => study.Assets.Add(Enumerable.Repeat(new PortfolioAsset(), 200)),
        ["assets[1].name is \"North Sea wind\" a second"] = study => study.Assets[1].Name = study.Assets[0].Name,
        ["assets[1].name is \"demand\""] = study => study.Assets[1].Name = "demand",
        ["assets[2].maxCapacityMw is NaN"] = study => study.Assets[2].MaxCapacityMw = double.NaN,
        ["assets[2].minCapacityMw is 800, above maxCapacityMw"] = study => study.Assets[2].MinCapacityMw = 800,
        ["totalCapacityMw is 0"] = study => study.TotalCapacityMw = 0,
        ["totalCapacityMw is 8000, but the assets' maxCapacityMw sum to only 7600"] =
            study => study.TotalCapacityMw = 8000,
        ["totalCapacityMw is 100, but the assets' minCapacityMw already sum to 200"] =
            study => (study.TotalCapacityMw, study.Assets[0].MinCapacityMw) = (100, 200),
        ["shortfallRisk is missing"] = study => study.ClearShortfallRisk(),
        ["shortfallRisk is 0.95; it must be at least 1E-09 and at most 0.5"] = study => study.ShortfallRisk = 0.95,
        ["coverage is 7"] = study => study.Coverage = (Coverage)7,
        ["coverage is daily, which yearly moments"] = study => study.Coverage = Coverage.Daily,
        ["demandShare is 0"] = study => study.DemandShare = 0,
        ["simulationPathCount is 10"] = study => study.SimulationPathCount = 10,
        ["sweep.shortfallRisks[1] is 5"] = study => study.Sweep = new() { ShortfallRisks = { 0.1, 5 } },
        ["sweep.totalCapacitiesMw has 51"] = study => study.Sweep = new() { TotalCapacitiesMw = { new double[51] } },
        ["sweep.totalCapacitiesMw[0] is 9000, but"] = study => study.Sweep = new() { TotalCapacitiesMw = { 9000 } },
        ["history is missing"] = study => study.ClearSource(),
        ["distribution.mean has 7 values; it must have 8"] = study => study.Distribution.Mean.RemoveAt(7),
        ["distribution.mean[0] is 47"] = study => study.Distribution.Mean[0] = 47,
        ["distribution.dense.values has 0 values"] = study => study.Distribution.Dense = null,
        ["distribution.dense.values is not positive"] = study => study.Distribution.Dense.Values[0] = 1e-6,
        ["distribution.dense.values[0] is 8"] = study => study.Distribution.Dense.Values[0] = 8,
        ["process.series has 4 series; it must have 8"] = study => study.Process = Daily(5, 0.1, 1).Process,
    };

    private static readonly Dictionary<string, Action<PortfolioStudy>> WithHistory = new()
    {
        ["periodHours is 0"] = study => study.PeriodHours = 0,
        ["periodHours is 168"] = study => study.PeriodHours = 168,
        ["periodHours is 5; a period shorter"] = study => study.PeriodHours = 5,
        ["assets has 64 assets; for daily"] = study => study.Assets.Add(Enumerable.Repeat(new PortfolioAsset(), 60)),
        ["assets[3].name is \"Southern solar\", but no series"] = study => study.History.CapacityFactors.RemoveAt(3),
        ["history.capacityFactors[4].name is \"Highland wind\" a second"] =
            study => study.History.CapacityFactors.Add(study.History.CapacityFactors[1]),
        ["history.capacityFactors has 0 series"] = study => study.History.CapacityFactors.Clear(),
        ["history.capacityFactors[1].values[4] is 35"] = study => study.History.CapacityFactors[1].Values[4] = 35,
        ["history.capacityFactors[0].values must have whole days"] = study => study.PeriodHours = 6,
        ["history.capacityFactors[2].values (\"Southern wind\") has 13 known values"] = study =>
            study.History.CapacityFactors[2] = new SeasonalSeries
            {
                Name = "Southern wind",
                Values = { Enumerable.Range(0, 730).Select(t => t % 30 == 0 && t < 365 ? t / 1000.0 : double.NaN) },
            },
        ["history.demandMw has 0 series"] = study => study.History.DemandMw.Clear(),
        ["history.demandMw[0].values has length 729"] = study => study.History.DemandMw[0].Values.RemoveAt(0),
        ["history.order is 11"] = study => study.History.Order = 11,
        ["historyStart must lie"] = study => study.HistoryStart.Seconds = long.MaxValue,
        ["process.series[0].trend has 400 periods"] = study => study.Process = Daily(400, 0.1, 1).Process,
        ["process.series[1].scale leads to"] = study =>
        {
            study.Assets.RemoveAt(0);
            (study.Process, study.TotalCapacityMw) = (Daily(5, 0.1, 1).Process, 100);
            study.Process.Series[1].Scale[2] = 5;
        },
    };

    public static TheoryData<string> Messages => [.. WithMoments.Keys, .. WithHistory.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field_and_cause(string message)
    {
        var study = Example(WithMoments.ContainsKey(message) ? "portfolio" : "portfolio-daily");
        (WithMoments.GetValueOrDefault(message) ?? WithHistory[message])(study);

        var solving = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));
        var validating = await Assert.ThrowsAsync<RpcException>(() => ValidateAsync(study));

        Assert.StartsWith(message, $"{solving.AsRefusal()!.Violations[0]}");
        Assert.Equal(solving.Status.Detail, validating.Status.Detail);
    }

    [Theory]
    [InlineData("portfolio")]
    [InlineData("portfolio-daily")]
    public async Task Validating_a_good_study_streams_nothing(string name) =>
        Assert.False(await ValidateAsync(Example(name)));

    [Fact]
    public async Task Progress_never_falls_and_the_report_lists_the_defaults()
    {
        var (study, progress) = (Example(), new List<Progress>());
        (study.Seed, study.Sweep) = (7, new PortfolioSweep());

        var result = await host.PlanAsync(study, progress);

        var fractions = progress.Select(update => update.Fraction).ToList();
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(result.ProductionVariance, progress[^1].Objective);
        Assert.Equal(
            ["coverage=COVERAGE_ANNUAL", "demandShare=1", "simulationPathCount=100000"],
            result.Report.AppliedDefaults.Select(applied => $"{applied.Field}={applied.Value}"));
    }

    [Theory]
    [InlineData("Searching")]
    [InlineData("Tracing")]
    [InlineData("Checking")]
    public async Task Cancellation_ends_each_stage(string stage)
    {
        using var source = new CancellationTokenSource();
        var study = Daily(30, 0.05, 18);
        study.Sweep = new() { ShortfallRisks = { 0.1 } };

        var planning = new PortfolioPlanner(null!).PlanAsync(study, new Canceller(source, stage), source.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => planning);
    }

    private async Task<bool> ValidateAsync(PortfolioStudy study)
    {
        using var call = host.Client.PlanPortfolio(new PlanPortfolioRequest { Study = study, ValidateOnly = true });
        return await call.ResponseStream.MoveNext();
    }

    private sealed class Canceller(CancellationTokenSource source, string stage) : IProgress<Progress>
    {
        public void Report(Progress value)
        {
            if (value.Stage.StartsWith(stage, StringComparison.Ordinal))
            {
                source.Cancel();
            }
        }
    }
}
