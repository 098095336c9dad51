using EnergyMesh.Common.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The measurements and forecasts of Dumas et al., which are kept beside the checkout.</summary>
public class RealDataTests
{
    [Fact]
    public async Task On_the_papers_test_days_hindsight_is_known_and_ours_keeps_its_lead_over_the_papers_best()
    {
        var list = Repository.PathOf("../shared/data/uliege/test-days.csv");
        Assert.SkipUnless(File.Exists(list), "The data are in ../shared, which is not there.");
        var cancellation = TestContext.Current.CancellationToken;
        var study = await Studies.StudyFile.ReadAsync(
            Repository.PathOf("tests/RealData/uliege-backtest.json"), cancellation);
        study.FirmingBacktest.ScoredDays.Add(File.ReadLines(list).Skip(1));

        // Nothing here looks at this strategy, which takes most of the time. The benchmark scores it.
        var strategies = study.FirmingBacktest.Strategies;
        strategies.Remove(strategies.Single(strategy => strategy.Name == "expected-profit"));

        var result = (await Command.SolveAsync(study)).FirmingBacktest;

        var papers = result.Strategies.Where(strategy => strategy.Name.StartsWith("paper-", StringComparison.Ordinal));
        var papersBest = Math.Max(papers.Max(strategy => strategy.Profit), result.Grid.Max(cell => cell.Profit));
        var ours = result.Strategies.Single(strategy => strategy.Name == "blended-q25");
        Assert.Equal(5371.56, result.HindsightProfit, 0.01);
        Assert.InRange(ours.Profit, 1.09 * papersBest, result.HindsightProfit);
        Assert.Equal(Termination.Converged, result.Report.Termination);
        Assert.All(result.Grid, cell => Assert.InRange(cell.LargestGap, 0, 0.5));
        Assert.Contains("Of the 408 days, 133 have missing values and were left out.", result.Report.Warnings);
    }
}
