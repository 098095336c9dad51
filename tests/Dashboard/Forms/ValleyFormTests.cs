using EnergyMesh.Common.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Planning.Engine.Valley;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ValleyFormTests
{
    [Fact]
    public void An_hourly_fit_of_inflows_reaches_a_valley_that_keeps_its_two_hour_periods()
    {
        var (view, valley) = (new SeasonalFitView(), new HydroValleyView());
        var study = view.ExampleStudy();
        (study.SeasonalFit.Series[0].Name, study.SeasonalFit.Series[1].Name) = ("High Lake", "Larch Lake");
        var cancellation = TestContext.Current.CancellationToken;
        var fit = SeasonalFitter.Fit(study.SeasonalFit, new Progress<Progress>(), cancellation);
        var draft = new StudyDraft(valley.Form, valley.ExampleStudy());

        view.Handovers(study, new() { SeasonalFit = fit }).Single(one => one.Target is HydroValleyView).Fill(draft);
        draft["hydroValley.inflows.unit"] = nameof(InflowUnit.M3PerHour);

        var filled = draft.ToStudy()!;
        var general = ValleyPlanner.GeneralStudy(filled.HydroValley);
        Assert.Equal(fit.Process, filled.HydroValley.Inflows.Process);
        Assert.Equal(fit.HorizonStart, filled.Start);
        Assert.Equal((2, 1), (filled.HydroValley.PeriodHours, filled.HydroValley.Inflows.PeriodHours));
        Assert.Equal(-fit.Series[0].Mean.Take(2).Average() / 3600, general.Constraints[0].Lower, 1e-12);
        Assert.Equal(48, general.ChanceConstraints[0].Rows.Count);
        Assert.EndsWith("The fit has “High Lake”, “Larch Lake”.", draft.Notice);
    }
}
