using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine;
using EnergyMesh.Control.Engine.Backtest;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.Protobuf;

namespace EnergyMesh.Control.Tests.Backtest;

/// <summary>
/// A strategy's plan is made from its requests to the other services and from nothing else. If they stay the same,
/// byte for byte, when a measurement changes, the strategy has not seen that measurement.
/// </summary>
public class LookAheadTests(BacktestHost host) : IClassFixture<BacktestHost>
{
    private const int Planned = 5;

    [Theory]
    [InlineData(Planned, 1, false)]
    [InlineData(Planned, 0, false)]
    [InlineData(Planned + 1, 0, false)]
    [InlineData(Planned - 1, 1, false)]
    [InlineData(Planned - 1, 0, true)]
    [InlineData(Planned - 2, 1, true)]
    public async Task Strategies_see_the_measurements_of_the_days_before_the_gap_and_no_others(
        int changedDay, int gapDays, bool isSeen)
    {
        var study = Histories.Solar(8);
        (study.HistoryGapDays, study.Grid) = (gapDays, new RiskGrid { Quantiles = { 0.1 }, Budgets = { 2 } });
        study.ScoredDays.Add("2024-03-03");
        var before = await RequestsAsync(study);
        for (var t = changedDay * Histories.PerDay; t < (changedDay + 1) * Histories.PerDay; t++)
        {
            study.MeasuredKw[t] = (study.MeasuredKw[t] / 2) + 1;
        }

        var after = await RequestsAsync(study);

        // The first request is for the hindsight optimum, which does know the day. Seven plans and two draws follow.
        Assert.Equal(10, before.Count);
        Assert.Equal(changedDay == Planned, before[0] != after[0]);
        Assert.Equal(isSeen, !before.Skip(1).SequenceEqual(after.Skip(1)));
    }

    private async Task<List<ByteString>> RequestsAsync(FirmingBacktestStudy study)
    {
        var spy = new Spy(host);
        await new FirmingBacktester(spy, spy)
            .RunAsync(study, new Progress<Progress>(), TestContext.Current.CancellationToken);
        return spy.Requests;
    }

    private sealed class Spy(BacktestHost services) : IFirmingPlanner, IScenarioSource
    {
        public List<ByteString> Requests { get; } = [];

        public Task ValidateAsync(FirmingPlanStudy study, CancellationToken cancellation) => Task.CompletedTask;

        public Task<FirmingPlanResult> PlanAsync(FirmingPlanStudy study, CancellationToken cancellation)
        {
            Requests.Add(study.ToByteString());
            return services.PlanAsync(study, cancellation);
        }

        public Task<ScenarioResult> GenerateAsync(ScenarioStudy study, CancellationToken cancellation)
        {
            Requests.Add(study.ToByteString());
            return services.GenerateAsync(study, cancellation);
        }
    }
}
