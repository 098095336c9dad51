using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The meter and the weather forecasts of Dumas et al., which are kept beside the checkout.</summary>
public sealed class ForecastTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task The_raw_files_give_a_forecast_that_keeps_its_score_and_a_firming_plan_on_it()
    {
        var meter = Repository.PathOf("../shared/data/uliege/measured.csv");
        Assert.SkipUnless(File.Exists(meter), "The data are in ../shared, which is not there.");
        var planFile = Path.Combine(folder.FullName, "plan.json");
        File.Copy(Repository.PathOf("tests/RealData/uliege-plan.json"), planFile);

        var training = (await RunAsync("tests/RealData/uliege-training.json", "trained.json")).ForecastTraining;
        var plan = (await RunAsync(planFile, "planned.json")).FirmingPlan;

        Assert.Equal(157, training.Model.DayCount);
        Assert.InRange(training.Model.QuantileScore, 0.02, 0.0258);
        Assert.Equal(new DateTime(2020, 9, 15), training.ForecastStart.ToDateTime());
        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.Empty(plan.Report.Warnings);

        // A wary plan nominates most of what is forecast, and nothing before dawn.
        var (low, median) = (training.Forecast.Level(0.2)!.ValuesKw.Sum(), training.Forecast.Point()!.Sum());
        Assert.Equal(96, plan.EngagementKw.Count);
        Assert.InRange(plan.EngagementKw.Sum(), 0.7 * low, median);
        Assert.All(plan.EngagementKw.Take(16), kw => Assert.InRange(kw, 0, 4.67));
    }

    private async Task<StudyResult> RunAsync(string study, string saveAs)
    {
        using var run = new Command(Command.EnergyMesh, "run", study, "--json");
        var output = await run.OutputAsync();
        File.WriteAllText(Path.Combine(folder.FullName, saveAs), output);
        return MessageJson.Parse<StudyResult>(output);
    }
}
