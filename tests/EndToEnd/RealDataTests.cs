using EnergyMesh.Common.V1;
using EnergyMesh.Control.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The measurements and forecasts of Dumas et al., which are kept beside the checkout.</summary>
public class RealDataTests
{
    [Fact]
    public async Task On_the_papers_test_days_hindsight_is_known_and_the_tie_break_matters_more_than_the_plan()
    {
        var list = Repository.PathOf("../shared/data/uliege/test-days.csv");
        Assert.SkipUnless(File.Exists(list), "The data are in ../shared, which is not there.");
        var cancellation = TestContext.Current.CancellationToken;
        var study = await Studies.StudyFile.ReadAsync(
            Repository.PathOf("tests/RealData/uliege-backtest.json"), cancellation);
        study.FirmingBacktest.ScoredDays.Add(File.ReadLines(list).Skip(1));

        // The paper's best plan and ours are enough here. The benchmark scores all.
        var asked = study.FirmingBacktest;
        asked.Strategies.Where(strategy => strategy.Name is not ("paper-robust-q20-36" or "blended-q25")).ToList()
            .ForEach(strategy => asked.Strategies.Remove(strategy));
        asked.Grid = null;

        var result = (await Command.SolveAsync(study)).FirmingBacktest;

        var shares = result.Pairings.ToLookup(pairing => pairing.Controller, pairing => pairing.HindsightShare);
        Assert.Equal(5371.56, result.HindsightProfit, 0.01);
        Assert.InRange(shares[Controller.StoreFirst].Min(), shares[Controller.RecedingHorizon].Max() + 0.04, 1);
        Assert.All(shares, plans => Assert.Equal(plans.First(), plans.Last(), 0.02));
        Assert.Equal(Termination.Converged, result.Report.Termination);
        Assert.All(result.Strategies, strategy => Assert.InRange(strategy.LargestGap, 0, 0.05));
        Assert.Contains("Of the 408 days, 133 have missing values and were left out.", result.Report.Warnings);
    }
}
