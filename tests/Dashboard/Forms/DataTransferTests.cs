using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Data;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>Columns on their way into forms. In the tables a bar ends a line.</summary>
public class DataTransferTests
{
    private const double Gap = double.NaN;
    private const string Prices = "t (CET),EUR/MWh|2024-03-31 00:00,10|2024-03-31 01:00,20|2024-03-31 03:00,30";

    private StudyDraft draft = null!;

    [Fact]
    public void Every_option_of_a_table_has_a_control() => Assert.Equal(
        TableOptions.Descriptor.Fields.InDeclarationOrder().Select(field => field.JsonName).Order(),
        new Upload("empty.csv", []).TableControls.Select(control => control.Name).Order());

    [Fact]
    public void The_first_column_sets_a_plans_clock_and_the_second_follows_it()
    {
        Open("hydro-wind");

        var outcome = Send("hydroWind.pricePerMwh", Prices);
        Send("hydroWind.demandMw", Rows("kWh", "2024-03-30 22:00", 30, 1, 1, 100, 200, 300, 400, 500, 600, 1));

        Assert.Contains("“Local demand”", outcome);
        Assert.Equal(("2024-03-31 00:00", "Europe/Berlin"), (draft["start"], draft["timeZone"]));
        Assert.Equal(("1", "0.3; 0.7; 1.1"), (draft["hydroWind.periodHours"], draft["hydroWind.demandMw"]));
    }

    [Theory]
    [InlineData("2023-03-30 23:00", "but the form's other series cover 3 periods from Sat 30 Mar 2024 23:00")]
    [InlineData("2024-03-31 00:00", "has no value for Sat 30 Mar 2024 23:00")]
    [InlineData("2024-03-30 22:30", "do not line up")]
    public void A_column_that_does_not_cover_the_plan_says_why_and_changes_nothing(string start, string cause)
    {
        Open("hydro-wind");
        Send("hydroWind.pricePerMwh", Prices);

        var refusal = Assert.Throws<InvalidInputException>(
            () => Send("hydroWind.demandMw", Rows("MW", start, 60, 1, 2, 3, 4)));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(("", "10; 20; 30"), (draft["hydroWind.demandMw"], draft["hydroWind.pricePerMwh"]));
    }

    [Fact]
    public void Histories_grow_to_cover_each_other_and_the_examples_is_dropped()
    {
        Open("seasonal-fit");

        Send("seasonalFit.series", Rows("a [MW]", "2024-01-01 01:00", 60, 1, 2));
        Send("seasonalFit.series", Rows("b [MW]", "2024-01-01 00:00", 30, 1, 3, 5, 7));

        var fit = draft.ToStudy()!.SeasonalFit;
        Assert.Equal((1, new DateTime(2024, 1, 1)), (fit.PeriodHours, fit.HistoryStart.ToDateTime()));
        Assert.Equal("", draft["name"]);
        Assert.Equal(["a [MW]", "b [MW]"], fit.Series.Select(series => series.Name));
        Assert.Equal([Gap, 1, 2], fit.Series[0].Values);
        Assert.Equal([2, 6, Gap], fit.Series[1].Values);
    }

    [Fact]
    public void A_form_without_a_start_remembers_it()
    {
        Open("power-curve-fit");

        Send("powerCurveFit.speedMPerS", Rows("km/h", "2024-01-01 00:00", 60, 36, 72));
        Send("powerCurveFit.powerMw", Rows("kW", "2024-01-01 01:00", 60, 1000, 2000));

        var fit = draft.ToStudy()!.PowerCurveFit;
        Assert.Equal([10, 20, Gap], fit.SpeedMPerS.Select(speed => Math.Round(speed, 9)));
        Assert.Equal([Gap, 1, 2], fit.PowerMw);
    }

    [Fact]
    public void A_backtests_history_is_whole_days_and_its_quantiles_keep_their_levels()
    {
        Open("firming-backtest");

        Send("firmingBacktest.measuredKw", Rows("kW", "2024-01-02 12:00", 720, 5, 6));
        Send("firmingBacktest.forecast.quantiles", "t,q10,q50|2024-01-01 12:00,1,2|2024-01-02 00:00,3,4");

        Assert.Equal("2024-01-01", draft["firmingBacktest.firstDay"]);
        Assert.Equal("NaN; NaN; NaN; 5; 6; NaN", draft["firmingBacktest.measuredKw"]);
        Assert.StartsWith("10%\t50%\nNaN\tNaN\n1\t2\n3\t4\nNaN", draft["firmingBacktest.forecast.quantiles"]);
    }

    [Fact]
    public void Every_field_that_is_offered_takes_a_column()
    {
        foreach (var view in KindView.All)
        {
            foreach (var target in SeriesTarget.In(view, unit: ""))
            {
                Open(view.Name);
                Send(target.Field.Path, Rows("v", "2024-01-01 00:00", 60, 41, 42));

                Assert.Contains("42", draft[target.Field.Path]);
                Assert.True(target.Field.ShownIf(draft), $"{target.Field.Path} stays hidden.");
            }
        }

        Assert.Equal(
            ["hydroWind.pricePerMwh"],
            SeriesTarget.In(KindView.Of(new Study { HydroWind = new() })!, "ct/kWh").Select(one => one.Field.Path));
    }

    [Fact]
    public void A_thinned_preview_keeps_the_spike_and_the_gap()
    {
        var values = new double[100_000];
        values[31_415] = 9;
        Array.Fill(values, Gap, 50_000, 300);

        var drawn = SeriesPreview.Thin(values);

        Assert.InRange(drawn.Count, 1000, 2000);
        Assert.Contains(31_415, drawn);
        Assert.Contains(drawn, period => double.IsNaN(values[period]));
    }

    [Fact]
    public void A_training_drops_the_examples_plant_and_begins_at_the_midnight_before_its_columns()
    {
        Open("forecast-training");

        Send("forecastTraining.measuredKw", Rows("kW", "2024-06-02 12:00", 360, 1, 2));
        Assert.Equal(("", ""), (draft["forecastTraining.capacityKw"], draft["forecastTraining.modelName"]));
        draft["forecastTraining.capacityKw"] = "500";
        Send("forecastTraining.weather", Rows("sun", "2024-06-01 18:00", 360, 3, 4, 5, 6, 7));

        var training = draft.ToStudy()!.ForecastTraining;
        Assert.Equal((500, false, false), (training.CapacityKw, training.HasFoldCount, training.HasMemberCount));
        Assert.Equal(new DateTime(2024, 6, 1), training.HistoryStart.ToDateTime());
        Assert.Equal([Gap, Gap, Gap, Gap, Gap, Gap, 1, 2], training.MeasuredKw);
        Assert.Equal([Gap, Gap, Gap, 3, 4, 5, 6, 7], training.Weather[0].Values);
    }

    [Theory]
    [InlineData(1, 48, true)]
    [InlineData(24, 30, false)]
    public void A_week_of_prices_reaches_a_valley_whole_after_a_fit(double inflowHours, int horizon, bool isShort)
    {
        Open("hydro-valley");
        var inflow = new ProcessSeries
        {
            Name = "High Lake",
            Trend = { Enumerable.Range(1, horizon).Select(period => (double)period) },
            Scale = { Enumerable.Repeat(2.0, horizon) },
        };
        var fit = new SeasonalFitResult
        {
            HorizonStart = new() { Seconds = DateTimeOffset.Parse("2024-01-01 00:00Z").ToUnixTimeSeconds() },
            Process = new() { Series = { inflow }, InnovationCovariance = { 1 } },
            Series = { new SeasonalSeriesFit { Mean = { inflow.Trend } } },
        };
        var study = new Study { SeasonalFit = new() { PeriodHours = inflowHours } };
        ValleyHandovers.FromSeasonalFit(study, new() { SeasonalFit = fit }).Single().Fill(draft);
        double[] prices = [.. Enumerable.Range(0, 168).Select(hour => 30.0 + hour)];

        var outcome = Send("hydroValley.pricePerMwh", Rows("EUR/MWh", "2024-01-01 00:00", 60, prices));

        var valley = draft.ToStudy()!.HydroValley;
        Assert.Equal(prices, valley.PricePerMwh);
        Assert.Equal((1, inflowHours), (valley.PeriodHours, valley.Inflows.PeriodHours));
        Assert.Equal(fit.Process, valley.Inflows.Process);
        Assert.Equal(isShort, outcome.Contains("168 hours, but “Trend” covers only 48"));
    }

    [Fact]
    public void A_column_that_is_cut_to_the_plan_says_what_is_left_out()
    {
        Open("hydro-wind");
        Send("hydroWind.pricePerMwh", Prices);

        var outcome = Send("hydroWind.demandMw", Rows("MW", "2024-03-30 22:00", 60, 1, 2, 3, 4, 5, 6));

        Assert.Equal("2; 3; 4", draft["hydroWind.demandMw"]);
        Assert.Contains("Left out: 1 period before the form's start.", outcome);
        Assert.Contains("Left out: 2 periods beyond the end of “", outcome);
    }

    [Fact]
    public void A_column_names_the_entries_of_the_users_that_it_overwrites_and_none_of_the_examples()
    {
        Open("hydro-wind");
        Assert.DoesNotContain("your", Send("hydroWind.pricePerMwh", Prices));
        draft["hydroWind.periodHours"] = "0.5";

        var outcome = Send("hydroWind.pricePerMwh", Rows("EUR/MWh", "2025-01-01 00:00", 60, 1, 2));

        Assert.Contains("Replaced: your", outcome);
        Assert.Contains("(it was 0.5)", outcome);
        Assert.Contains("“Start” (it was 2024-03-31 00:00)", outcome);
    }

    [Fact]
    public void A_column_says_that_it_replaces_one_of_its_name()
    {
        Open("seasonal-fit");
        Send("seasonalFit.series", Rows("a", "2024-01-01 00:00", 60, 1, 2));

        Assert.DoesNotContain("eplace", Send("seasonalFit.series", Rows("b", "2024-01-01 00:00", 60, 1, 2, 3)));
        Assert.Contains("replaces 1 column", Send("seasonalFit.series", Rows("a", "2024-01-01 00:00", 60, 3, 4)));
    }

    private static string Rows(string name, string start, int minutes, params double[] values) => $"t,{name}|"
        + string.Join('|', values.Select((value, i) => $"{DateTime.Parse(start).AddMinutes(i * minutes):s},{value}"));

    private void Open(string kind)
    {
        var view = KindView.Named(kind)!;
        draft = new StudyDraft(view.Form, view.ExampleStudy());
    }

    private string Send(string path, string text)
    {
        var table = TableFile.Read(Encoding.UTF8.GetBytes(text.Replace('|', '\n')), new TableOptions(), Place.Form);
        return ColumnTransfer.Send(draft, SeriesTarget.Of(draft.FieldAt(path)!)!, table, table.Columns, new());
    }
}
