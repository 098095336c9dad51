using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using Grpc.Core;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EnergyMesh.Forecasting.Tests;

public sealed class ScenarioTests : IAsyncLifetime
{
    private static readonly Dictionary<string, Action<ScenarioStudy>> Mistakes = new()
    {
        ["periodHours is 0"] = study => study.PeriodHours = 0,
        ["capacityKw is -1"] = study => study.CapacityKw = -1,
        ["scenarioCount is 1001"] = study => study.ScenarioCount = 1001,
        ["forecast.quantiles has 0"] = study => study.Forecast = null,
        ["forecast.quantiles[1].level is 0.2, which"] = study => study.Forecast.Quantiles[1].Level = 0.2,
        ["forecast.quantiles[2].level is 80"] = study => study.Forecast.Quantiles[2].Level = 80,
        ["forecast.quantiles[2].valuesKw[1] is NaN"] = study => study.Forecast.Quantiles[2].ValuesKw[1] = double.NaN,
        ["history[0].measuredKw has length 1"] = study => study.History.Add(Past([1, 1], 5)),
    };

    private MeshHost host = null!;

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    public async ValueTask InitializeAsync() => host = await MeshHost.StartAsync(new(), new ForecastingModule());

    public ValueTask DisposeAsync() => host.DisposeAsync();

    [Fact]
    public async Task The_copula_has_the_forecasts_quantiles_and_its_documented_correlations()
    {
        var study = Study([.. Enumerable.Repeat(2.0, 13)]);
        (study.PeriodHours, study.ScenarioCount) = (0.5, 1000);

        var scenarios = (await GenerateAsync(study)).Scenarios;

        var all = scenarios.SelectMany(scenario => scenario.ValuesKw).ToList();
        Assert.Equal(0.2, all.Count(kw => kw < 80) / 13_000.0, 0.02);
        Assert.Equal(0.8, all.Count(kw => kw < 120) / 13_000.0, 0.02);
        Assert.Equal(20 / Normal.InvCDF(0, 1, 0.8), all.StandardDeviation(), 0.7);
        Assert.Equal(0.4 + (0.6 * 0.5), Correlation.Pearson(At(0), At(2)), 0.05);
        Assert.Equal(0.4, Correlation.Pearson(At(0), At(12)), 0.07);
        Assert.Equal(1, scenarios.Sum(scenario => scenario.Weight), 1e-12);

        IEnumerable<double> At(int t) => scenarios.Select(scenario => scenario.ValuesKw[t]);
    }

    [Fact]
    public async Task An_earlier_days_ranks_are_laid_over_todays_quantiles()
    {
        var study = Study([2, 2, 2, 2, 2, 10]);
        study.ScenarioCount = 1;
        study.History.Add(Past([1, 1, 1, 1, 1, 1], 1, 1, 1, 1, 1, 1));
        study.History.Add(Past([0, 1, 1, 1, 1, 1], 0, 45, 10, 0, 90, 90));
        study.History.Add(Past([0, 0, 0, 0, 0, 0], 0, 0, 0, 0, 0, 0));

        var scenario = Assert.Single((await GenerateAsync(study)).Scenarios);

        // A day without any spread is passed over. Night takes its neighbour's rank, and capacity caps the last.
        Assert.Equal([90, 90, 20, 0, 180, 700], scenario.ValuesKw, (expected, kw) => Math.Abs(expected - kw) < 1e-9);
    }

    [Fact]
    public async Task The_copula_fills_up_a_short_history_and_counts_as_three_days()
    {
        var study = Study([1, 1]);
        study.History.Add([Past([1, 1], 11, 12), Past([1, 1], 21, 22)]);

        var result = await GenerateAsync(study);

        var (latest, older) = (result.Scenarios[0], result.Scenarios[1]);
        Assert.Equal(30, result.Scenarios.Count);
        Assert.Equal(21, latest.ValuesKw[0], 1e-9);
        Assert.Equal(Math.Pow(0.5, 0.01), older.Weight / latest.Weight, 1e-12);
        Assert.Equal(3, result.Scenarios.Skip(2).Sum(scenario => scenario.Weight) / latest.Weight, 1e-9);
    }

    [Fact]
    public async Task Crossing_quantiles_are_sorted_with_a_warning_and_a_seed_repeats()
    {
        var (sorted, crossed) = (Study([1, 1]), Study([1, 1]));
        (crossed.Forecast.Quantiles[0].ValuesKw[1], crossed.Forecast.Quantiles[2].ValuesKw[1]) = (60, 40);

        var (expected, result) = (await GenerateAsync(sorted), await GenerateAsync(crossed));
        sorted.Seed = 2;

        Assert.Equal(expected.Scenarios, result.Scenarios);
        Assert.Contains("cross in 1 of its periods", Assert.Single(result.Report.Warnings));
        Assert.NotEqual(expected.Scenarios, (await GenerateAsync(sorted)).Scenarios);
    }

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field(string message)
    {
        var study = Study([1, 1]);
        Mistakes[message](study);

        var error = await Assert.ThrowsAsync<RpcException>(() => GenerateAsync(study));

        Assert.StartsWith(message, error.AsRefusal()!.Message);
    }

    // The quantiles at 0.2, 0.5 and 0.8 are 40, 50 and 60 times each period's scale.
    private static GenerationForecast Fan(double[] scales) => new()
    {
        Quantiles =
        {
            new Quantile { Level = 0.2, ValuesKw = { scales.Select(scale => 40 * scale) } },
            new Quantile { Level = 0.5, ValuesKw = { scales.Select(scale => 50 * scale) } },
            new Quantile { Level = 0.8, ValuesKw = { scales.Select(scale => 60 * scale) } },
        },
    };

    private static ScenarioStudy Study(double[] scales) =>
        new() { PeriodHours = 1, CapacityKw = 700, Forecast = Fan(scales) };

    private static PastDay Past(double[] scales, params double[] measured) =>
        new() { Forecast = Fan(scales), MeasuredKw = { measured } };

    private async Task<ScenarioResult> GenerateAsync(ScenarioStudy study) =>
        (await new ForecastingService.ForecastingServiceClient(host.Channel)
            .GenerateScenariosAsync(new GenerateScenariosRequest { Study = study })).Result;
}
