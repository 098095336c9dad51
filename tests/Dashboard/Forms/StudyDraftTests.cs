using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class StudyDraftTests
{
    private const string Demand = "hydroWind.demandMw";

    private static readonly KindView View = new HydroWindView();

    private readonly StudyDraft draft = new(View.Form, View.ExampleStudy());

    [Fact]
    public void A_study_with_every_option_passes_through_the_form_unchanged()
    {
        var study = MessageJson.Parse<Study>("""
            {
              "name": "<b>Süd</b>", "start": "2024-10-27T02:30:00+01:00", "timeZone": "Europe/Berlin",
              "hydroWind": {
                "periodHours": 0.25, "reliability": 0, "pricePerMwh": [-1.125, -1.125], "demandMw": 3,
                "hydro": { "inflowM3PerHour": [1e6, 2], "initialVolumeM3": 0, "allowSpill": true },
                "wind": { "gaussianPower": { "meanMw": [4, 5], "standardDeviationMw": 1, "hourlyCorrelation": 0 } },
                "method": "METHOD_GENZ", "accuracyLevel": 0, "startCount": 2, "seed": 4294967295,
                "simulationPathCount": 20000, "sweep": { "reliabilities": [0.5] }, "stressTest": { "scenarioCount": 9 }
              }
            }
            """);

        Assert.Equal(study, new StudyDraft(View.Form, study).ToStudy());
    }

    [Fact]
    public void One_number_stands_for_every_period()
    {
        draft[Demand] = "9,5";

        Assert.Equal(Enumerable.Repeat(9.5, 48), draft.ToStudy()!.HydroWind.DemandMw);
        Assert.StartsWith("9.5 in every period.", draft.HelpOf(FieldAt(Demand)));
    }

    [Theory]
    [InlineData(Demand, "1\nabc", "Local demand has \"abc\" as value 2, which is not a number.")]
    [InlineData("hydroWind.hydro.maxVolumeM3", " ", "Greatest volume is empty; fill it in.")]
    [InlineData("hydroWind.seed", "1.5", "Seed is 1.5; it must be a whole number, and not negative.")]
    [InlineData("hydroWind.startCount", "3e9", "Starting points is 3000000000, which is too large.")]
    [InlineData("timeZone", "Berlin", "Time zone is \"Berlin\"; it must be an IANA name, such as Europe/Berlin.")]
    [InlineData("start", "01/02/2024", "Start is \"01/02/2024\", which is not a time written as 2026-03-29 00:00.")]
    public void Unreadable_text_is_marked_and_kept(string path, string text, string error)
    {
        draft[path] = text;

        Assert.Null(draft.ToStudy());
        Assert.Equal(error, draft.ErrorOf(FieldAt(path)));
        Assert.Equal(text, draft[path]);
    }

    [Theory]
    [InlineData("2024-03-31 02:30", "the clocks skip")]
    [InlineData("2024-10-27 02:30", "Add +02:00 or +01:00")]
    public void A_time_that_the_clocks_skip_or_repeat_is_not_guessed(string start, string cause)
    {
        draft["timeZone"] = "Europe/Berlin";
        draft["start"] = start;

        Assert.Null(draft.ToStudy());
        Assert.Contains(cause, draft.ErrorOf(FieldAt("start")));
    }

    [Theory]
    [InlineData("2024-07-01")]
    [InlineData("2024-07-01T00:00")]
    [InlineData("2024-06-30 22:00Z")]
    public void The_start_is_on_the_clock_of_the_time_zone(string start)
    {
        draft["start"] = start;
        draft["timeZone"] = "Europe/Berlin";

        Assert.Contains("2024-06-30T22:00:00Z", StudyFile.Format(draft.ToStudy()!));
    }

    [Fact]
    public void Hidden_fields_keep_their_text_and_stay_out_of_the_study()
    {
        draft["hydroWind.stressTest.scenarioCount"] = "many";
        draft["hydroWind.stressTest"] = "";

        Assert.Null(draft.ToStudy()!.HydroWind.StressTest);
        Assert.Equal("many", draft["hydroWind.stressTest.scenarioCount"]);
    }

    [Fact]
    public void The_services_objections_are_placed_and_reworded_and_none_is_lost()
    {
        draft.Mark(new InvalidInputException(
        [
            new($"{Demand}[3]", "is -1; it must be at least 0."),
            new("hydroWind.hydro.minVolumeM3", "is 9, above hydro.maxVolumeM3."),
            new("hydroWind.hydro", "is missing."),
        ]));

        Assert.Equal("Local demand: value 4 is -1; it must be at least 0.", draft.ErrorOf(FieldAt(Demand)));
        Assert.EndsWith("above “Greatest volume”.", draft.ErrorOf(FieldAt("hydroWind.hydro.minVolumeM3")));
        Assert.Equal(["hydroWind.hydro is missing."], draft.OtherErrors);
        Assert.Equal(3, draft.ErrorCount);
    }

    private static Field FieldAt(string path) =>
        View.Form.SelectMany(section => section.Fields).Single(field => field.Path == path);
}
