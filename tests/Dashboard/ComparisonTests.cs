using EnergyMesh.Common.V1;
using EnergyMesh.Dashboard.Comparing;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ComparisonTests
{
    private static readonly KindView HydroWind = new HydroWindView();

    [Theory]
    [InlineData("1,050", "998", "−52")]
    [InlineData("-3.25 MWh", "1,200 MWh", "+1,203.25 MWh")]
    [InlineData("70%", "99.95%", "+29.95 points")]
    [InlineData("3,200,000 m³", "3,200,000 m³", "same")]
    [InlineData("under 0.0001%", "under 0.0001%", "same")]
    [InlineData("under 0.0001%", "0.02%", "")]
    [InlineData("5 kWh", "5 MWh", "")]
    [InlineData("3 of 24", "4 of 24", "")]
    [InlineData("1.2e-5", "1.3e-5", "")]
    [InlineData("1,000,000,000,000,000,000,000,000,000,000", "1", "")]
    public void Figures_are_subtracted_only_where_both_are_one_number_in_one_unit(string a, string b, string change) =>
        Assert.Equal(change, FigureChange.Between([new("x", a)], [new("x", b)]).Single().Difference);

    [Fact]
    public void Inputs_that_differ_are_put_in_the_words_of_the_form()
    {
        var (first, second) = (HydroWind.ExampleStudy(), HydroWind.ExampleStudy());
        second.Name = "Another name is no change";
        (second.HydroWind.PricePerMwh[1], second.HydroWind.PricePerMwh[7]) = (999, 998);
        (second.HydroWind.Method, second.HydroWind.AccuracyLevel) = (Method.Genz, 2);
        second.HydroWind.Hydro.AllowSpill = true;

        var changes = InputChange.Between(HydroWind.Form, first, second).ToList();

        Assert.Equal("They differ in 2 of 48 values, first in value 2: 15.59 against 999.", changes[0].Note);
        Assert.EndsWith("to 999.", changes[0].Second);
        Assert.Equal(
            [
                new("Hydro plant", "Allow spill", "off", "on", ""),
                new("Solver", "Probability method", "Exact recursion", "Genz's method", ""),
                new InputChange("Solver", "Accuracy level", "not used", "2", ""),
            ],
            changes[1..]);
    }

    [Fact]
    public void Every_example_equals_itself_and_differs_from_its_siblings_and_from_an_empty_study()
    {
        foreach (var view in KindView.All)
        {
            var study = view.ExampleStudy();
            var others = view.OtherExamples.Select(example => example.ToStudy()).Append(new Study());

            Assert.Empty(InputChange.Between(view.Form, study, study.Clone()));
            Assert.All(others, other => Assert.NotEmpty(InputChange.Between(view.Form, study, other).ToList()));
        }
    }

    [Fact]
    public void Only_solved_runs_of_one_kind_are_compared()
    {
        var plan = new Run { Id = "1", Kind = "hydroWind", State = RunState.Succeeded };
        Run[] unfit = [new(plan) { Id = "2", Kind = "portfolio" }, new(plan) { Id = "3", State = RunState.Failed }];
        var selection = new Selection();

        Array.ForEach([plan, .. unfit, new(plan) { Id = "4" }, new(plan) { Id = "5" }], selection.Toggle);

        Assert.Equal(["1", "4"], selection.Runs.Select(run => run.Id));
        Assert.Null(Comparison.Obstacle(selection.Runs[0], selection.Runs[1]));
        Assert.All(unfit, run => Assert.NotNull(Comparison.Obstacle(plan, run)));
    }

    [Fact]
    public void A_report_names_fields_as_the_form_does()
    {
        var words = new FormWords(new Run { Kind = "hydroWind", Study = HydroWind.ExampleStudy() });

        Assert.Equal("Raise “Turbine limit” by 5 kW.", words.Of("Raise hydro.maxPowerMw by 5 kW."));
        Assert.Equal("Least volume: 0 m³", words.Of(new AppliedDefault { Field = "hydro.minVolumeM3", Value = "0" }));
        Assert.Equal(
            "Probability method: Genz's method",
            words.Of(new AppliedDefault { Field = "method", Value = "METHOD_GENZ" }));
    }

    [Fact]
    public void A_default_within_a_list_names_its_item()
    {
        var words = new FormWords(new Run { Kind = "hydroValley", Study = new HydroValleyView().ExampleStudy() });

        Assert.Equal(
            "Least volume of reservoir 2: 0 m³",
            words.Of(new AppliedDefault { Field = "reservoirs[1].minVolumeM3", Value = "0" }));
    }
}
