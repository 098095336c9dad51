using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>From files as they were downloaded, which are kept beside the checkout, through the real command.</summary>
public sealed class FitTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-fits-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Raw_wind_and_prices_give_a_plan_for_47_hours_that_holds_on_the_measured_wind()
    {
        var fit = (await RunAsync("dwd-wind-fit")).WindSpeedFit;
        var plan = (await RunAsync("dwd-smard-plan")).HydroWind;

        var prices = File.ReadLines(Directory.GetFiles(Repository.PathOf("../shared/data/prices"), "Gro_*").Single())
            .Where(row => row[..10] is "30.03.2024" or "31.03.2024")
            .Select(row => double.Parse(row.Split(';')[2].Replace(',', '.')));

        // Four months have 2,928 hours, of which the station missed four.
        Assert.Equal((2924, 50), (fit.SpeedCount, fit.SubsampleCount));
        Assert.Equal(47, plan.SaleMw.Count);
        Assert.Equal(plan.SaleMw.Zip(prices, (sale, price) => sale * price).Sum(), plan.Profit, 1e-6);
        Assert.InRange(plan.Profit, 3000, 4000);
        Assert.Equal(0.7, plan.SimulatedReliability, 0.005);
        Assert.Equal(0.7, plan.History.Reliability, 0.05);
        Assert.InRange(plan.History.IndependentWindowCount, 20, 2924 / 47);
        Assert.Empty(plan.Report.Warnings);
    }

    [Fact]
    public async Task The_Folsom_record_has_the_autoregression_that_R_finds_and_the_spread_of_its_own_years()
    {
        var fit = (await RunAsync("folsom-fit")).SeasonalFit;

        var years = File.ReadLines(Repository.PathOf("../shared/data/inflow/folsom-daily-w2016.csv")).Skip(1)
            .Select(row => row.Split(','))
            .GroupBy(row => DateOnly.Parse(row[0]).AddMonths(3).Year, row => double.Parse(row[1]))
            .Select(Enumerable.Average)
            .ToList();
        var variance = years.Sum(year => Math.Pow(year - years.Average(), 2)) / (years.Count - 1);

        // ar.ols on the residuals of lm with four yearly harmonics.
        Assert.Equal([0.8786092, -0.1838278, 0.1131166], fit.Process.Coefficients, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(years.Count, fit.Annual.YearCount);
        Assert.Equal(years.Average(), fit.Annual.Distribution.Mean[0], 0.01);
        Assert.Equal(variance, fit.Annual.Distribution.Dense.Values[0], 0.02 * variance);
    }

    [Fact]
    public async Task A_valley_on_the_daily_Folsom_fit_gets_its_inflows_in_cubic_metres_and_keeps_its_promise()
    {
        const double ThousandAcreFeet = 1_233_481.84;
        var outlook = (await RunAsync("folsom-fit")).SeasonalFit.Series[0];
        var plan = (await RunAsync("folsom-valley")).HydroValley;

        var halfDays = outlook.Mean.Take(7).SelectMany(day => Enumerable.Repeat(day * ThousandAcreFeet / 86_400, 2));
        Assert.Equal(halfDays, plan.Reservoirs[0].InflowM3PerS, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(outlook.StandardDeviation[0] * ThousandAcreFeet, plan.Fans[0].StandardDeviationM3[1], 1.0);
        Assert.InRange(plan.Reliability, 0.8, 0.81);
        Assert.Equal(plan.Reliability, plan.SimulatedReliability, 0.005);
        Assert.InRange(plan.Gap, 0, 0.001);
        Assert.Contains(plan.Report.Warnings, warning => warning.Contains("above 5% of being negative"));
    }

    /// <summary>Runs a copy of a study, and keeps what it prints beside that copy for the next study to use.</summary>
    private async Task<StudyResult> RunAsync(string name)
    {
        var shared = Repository.PathOf("../shared");
        Assert.SkipUnless(Directory.Exists($"{shared}/data"), "The data are in ../shared, which is not there.");
        var study = File.ReadAllText(Repository.PathOf($"tests/RealData/{name}.json"));
        var copy = Path.Combine(folder.FullName, $"{name}.json");
        File.WriteAllText(copy, study.Replace("../../../shared", shared.Replace('\\', '/')));

        using var run = new Command(Command.EnergyMesh, "run", copy, "--json");
        var output = await run.OutputAsync();

        File.WriteAllText(Path.ChangeExtension(copy, ".result.json"), output);
        return MessageJson.Parse<StudyResult>(output);
    }
}
