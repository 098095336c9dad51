using EnergyMesh.Common.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FitFormTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("north\tsouth\n1,5\tNaN\n2\t4", "north", "south")]
    [InlineData("1.5;NaN\n2;4", "", "")]
    [InlineData("'2024,b\n1.5,#N/A\n2,4", "2024", "b")]
    public void Pasted_columns_keep_their_names_and_gaps_when_the_form_is_opened_again(
        string text, string first, string second)
    {
        var view = new SeasonalFitView();
        var study = new StudyDraft(view.Form, view.ExampleStudy()) { ["seasonalFit.series"] = text }.ToStudy()!;

        Assert.Equal([first, second], study.SeasonalFit.Series.Select(series => series.Name));
        Assert.Equal([1.5, 2, double.NaN, 4], study.SeasonalFit.Series.SelectMany(series => series.Values));
        Assert.Equal(study, new StudyDraft(view.Form, study).ToStudy());
    }

    [Fact]
    public void A_power_curve_switches_the_planner_to_wind_speed_and_leaves_its_wind_model()
    {
        var view = new PowerCurveFitView();
        var fit = PowerCurveFitter.Fit(view.ExampleStudy().PowerCurveFit, Cancellation);

        var wind = HandOver(view, new() { PowerCurveFit = fit }, draft => draft["hydroWind.wind"] = "gaussianPower")
            .HydroWind.Wind;

        Assert.Equal((fit.CubicCoefficient, fit.RatedPowerMw), (wind.CubicCoefficient, wind.RatedPowerMw));
        Assert.Equal(0.73, wind.Speed.Exponent);
    }

    [Fact]
    public void A_seasonal_process_reaches_the_form_of_a_tree_digit_for_digit()
    {
        var view = new SeasonalFitView();
        var fit = SeasonalFitter.Fit(view.ExampleStudy().SeasonalFit, new Progress<Progress>(), Cancellation);

        var tree = HandOver(view, new() { SeasonalFit = fit });

        Assert.Equal(fit.Process, tree.ScenarioTree.Process);
        Assert.Equal((fit.HorizonStart, "Europe/Berlin"), (tree.Start, tree.TimeZone));
    }

    private static Study HandOver(KindView view, StudyResult result, Action<StudyDraft>? edit = null)
    {
        var handover = Assert.Single(view.Handovers(view.ExampleStudy(), result));
        var draft = new StudyDraft(handover.Target.Form, handover.Target.ExampleStudy());
        edit?.Invoke(draft);
        handover.Fill(draft);
        return draft.ToStudy()!;
    }
}
