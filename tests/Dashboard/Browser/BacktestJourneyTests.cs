using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>Comparing strategies, against the real services.</summary>
public sealed class BacktestJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task The_example_with_a_strategy_of_ones_own_gives_a_ranking_and_a_heat_map()
    {
        const string Name = "<i>mine</i>";
        await Page.GotoAsync("/");
        await AskAsync("Firming backtest", "Enter my own figures");
        await Page.GetByText("paper-nominal").ClickAsync();
        await PressAsync("Remove this strategy");
        await Expect(Page.Locator(".item")).ToHaveCountAsync(4);
        await PressAsync("Add a strategy");
        await Expect(Page.Locator(".item")).ToHaveCountAsync(5);
        await PressAsync("Solve");
        await SeeAsync("Strategy name is empty");
        await Input("Strategy name").Last.FillAsync(Name);
        await PressAsync("Solve");

        await SeeAsync("Ranking against hindsight");
        var backtest = (await ShownRunAsync()).Result.FirmingBacktest;
        var ranked = backtest.Strategies.OrderByDescending(strategy => strategy.Profit).Index().ToList();
        var mine = ranked.Single(row => row.Item.Name == Name);
        await Expect(Page.Locator("#chart-ranking li"))
            .ToContainTextAsync(ranked.Select(row => $"{row.Index + 1}. {row.Item.Name}"));
        await Expect(Page.Locator("#chart-grid td")).ToHaveTextAsync(backtest.Grid
            .OrderBy(cell => (cell.Quantile, !cell.HasBudget, cell.Budget))
            .Select(cell => $"{100 * cell.HindsightShare:F1}%"));
        await Expect(Page.Locator("#chart-pairings td"))
            .ToHaveTextAsync(backtest.Pairings.Select(pairing => $"{100 * pairing.HindsightShare:F1}%"));
        Assert.Equal(backtest.HindsightProfit, (await PlottedAsync("cumulative", "Hindsight"))[0][^1], 1e-6);
        await Expect(Page.Locator("#chart-cumulative .legend")).ToContainTextAsync($"{mine.Index + 1}. {Name}");
    }

    [Fact]
    public async Task A_long_history_opens_and_is_solved_again_from_its_form()
    {
        var study = LongHistory();
        var run = await CreateAsync(study);

        await Page.GotoAsync($"/runs/{run.Id}");
        await SeeAsync("Over 2 days");
        await FollowAsync("Edit a copy");
        await SeeAsync("9 levels over 38,400 periods");
        await PressAsync("Solve");

        await SeeAsync("Over 2 days");
        Assert.Equal(study, (await ShownRunAsync()).Study);
    }

    [Fact]
    public async Task Quantiles_are_loaded_from_a_file_once_it_can_be_read()
    {
        var quantiles = FieldAt("firmingBacktest.forecast.quantiles");
        await Page.GotoAsync("/studies/firming-backtest");

        await LoadAsync("q10,q50\n1,2\n3,x");
        await Expect(quantiles).ToContainTextAsync("Row 3 has \"x\" under \"q50\"");
        await Expect(quantiles).ToContainTextAsync("7 levels over 504 periods");
        await LoadAsync("q10,q50\n1,2\n3,NaN");

        await Expect(Input("Day-ahead quantiles (kW)")).ToHaveValueAsync("10%\t50%\n1\t2\n3\tNaN");

        Task LoadAsync(string csv) => UploadAsync(quantiles.GetByLabel("Load from a file"), "mine.csv", csv);
    }

    // Four hundred days of quarter-hours in twelve series. Only two are scored, to keep the test quick.
    private static Study LongHistory()
    {
        var day = Example.Named("firming").ToStudy().FirmingPlan;
        var median = day.Forecast.Quantiles[4].ValuesKw;
        var quantiles = day.Forecast.Quantiles
            .Select(quantile => new Quantile { Level = quantile.Level, ValuesKw = { Repeated(quantile.ValuesKw) } });
        return new Study
        {
            FirmingBacktest = new()
            {
                PeriodHours = day.PeriodHours,
                Plant = day.Plant,
                Contract = day.Contract,
                MeasuredKw = { Repeated(median).Skip(1).Prepend(double.NaN) },
                IntradayKw = { Repeated(median) },
                Forecast = new() { PointKw = { Repeated(median) }, Quantiles = { quantiles } },
                Strategies = { new Strategy { Name = "plain", Deterministic = new() } },
                ScoredDays = { "2000-06-01", "2000-06-02" },
            },
        };

        static IEnumerable<double> Repeated(IEnumerable<double> values) =>
            Enumerable.Range(0, 400).SelectMany(_ => values.Select(value => value + 0.0625));
    }
}
