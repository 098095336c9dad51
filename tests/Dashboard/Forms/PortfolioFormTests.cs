using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class PortfolioFormTests
{
    private readonly PortfolioView view = new();
    private readonly Study daily = Example.Named("portfolio-daily").ToStudy();

    [Fact]
    public void A_history_passes_through_the_form_unchanged() =>
        Assert.Equal(daily, new StudyDraft(view.Form, daily).ToStudy());

    [Fact]
    public void A_seasonal_fit_of_a_year_hands_over_its_capacity_factors_as_assets_and_the_rest_as_demand()
    {
        var history = daily.Portfolio.History;
        var series = history.DemandMw.Concat(history.CapacityFactors).ToList();
        var fit = new Study { SeasonalFit = new() { PeriodHours = 24, Series = { series } } };
        var result = new StudyResult
        {
            SeasonalFit = new() { Series = { series.Select(one => new SeasonalSeriesFit { Name = one.Name }) } },
        };
        Assert.Empty(PortfolioHandovers.FromSeasonalFit(fit, result));
        result.SeasonalFit.Annual = new();
        var draft = new StudyDraft(view.Form, view.ExampleStudy());

        Assert.Single(PortfolioHandovers.FromSeasonalFit(fit, result)).Fill(draft);

        var study = draft.ToStudy()!.Portfolio;
        Assert.Equal(history.CapacityFactors, study.History.CapacityFactors);
        Assert.Equal(history.DemandMw, study.History.DemandMw);
        Assert.Equal(daily.Portfolio.Assets.Select(asset => asset.Name), study.Assets.Select(asset => asset.Name));
        Assert.Equal((24, 3000), (study.PeriodHours, study.TotalCapacityMw));
    }
}
