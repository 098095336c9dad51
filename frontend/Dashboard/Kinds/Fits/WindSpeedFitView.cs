using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using Plotly.Blazor.Traces;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class WindSpeedFitView : KindView
{
    private const string Root = "windSpeedFit";
    private const string Speed = "hydroWind.wind.speed";

    public override Study.KindOneofCase Case => Study.KindOneofCase.WindSpeedFit;

    public override string Name => "wind-speed-fit";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "How does the wind behave at my site?";

    public override string Answer =>
        "Give measured wind speeds. You get the wind model of a hydro-wind plan, and see how well it fits.";

    public override IReadOnlyList<FormSection> Form { get; } =
    [
        new("Measurements", "Speeds at the height of the hub, or where the power curve's were measured.",
        [
            HistoryFields.Speeds(Root),
            new NumberField($"{Root}.periodHours", "Period length", "0.1667 for ten minutes.") { Unit = "h" },
            HistoryFields.Start(Root),
            HistoryFields.Name(),
        ]),
        new("Fit", "The model has no seasons, so fit it to the months that you plan for.",
        [
            HistoryFields.Months(Root),
            new NumberField($"{Root}.subsampleSpacingHours", "Subsample spacing", "Time until the wind is new.")
                { Unit = "h", IfEmpty = "50" },
        ]),
    ];

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result) =>
        [new("The fit", "", [Distribution(result.WindSpeedFit), Memory(result.WindSpeedFit.Autocorrelation)])];

    // The last speed is of the plan's own day, so it stays as the user left it.
    public override IEnumerable<Handover> Handovers(Study study, StudyResult result)
    {
        var asked = study.WindSpeedFit;
        var history = new WindHistory
        {
            SpeedMPerS = { asked.SpeedMPerS },
            PeriodHours = asked.PeriodHours,
            HistoryStart = asked.HistoryStart,
            Months = { asked.Months },
        };
        var wind = new WindFarm { Speed = result.WindSpeedFit.Speed };
        yield return new Handover(
            "Plan with this wind",
            new Study { HydroWind = new() { Wind = wind, WindHistory = history } },
            $"{Speed}.exponent",
            $"{Speed}.mean",
            $"{Speed}.standardDeviation",
            $"{Speed}.hourlyCorrelation",
            "hydroWind.windHistory");
    }

    private static Chart Distribution(WindSpeedFitResult fit)
    {
        var plot = fit.Distributions;
        return new Chart(
            "distribution",
            "Distribution of the speed",
            "Each thin line is a subsample of independent speeds. The model is as near to the farthest of them as any "
                + $"can be: within {100 * fit.KolmogorovDistance:0.0} percentage points.",
            Axes.Across("Wind speed (m/s)"),
            Axes.Up("Share of time up to this speed", Axes.Shares))
        {
            Traces =
            [
                .. plot.Subsamples.Select(Subsample),
                Traces.Line("All speeds", plot.Measured.Shares, Ink.Contrast).Along(plot.SpeedMPerS),
                Traces.Line("Model", plot.Fitted.Shares, Ink.Plan).Along(plot.SpeedMPerS),
            ],
        };

        Scatter Subsample(SpeedShares subsample, int index)
        {
            var trace = Traces.Strand("Subsamples", subsample.Shares, Ink.Given, index == 0).Along(plot.SpeedMPerS);
            trace.Y = Traces.Boxed(subsample.Shares);
            trace.Line.Color = Ink.Given.Faded(0.2);
            return trace;
        }
    }

    private static Chart Memory(IList<SpeedCorrelation> lags) => new(
        "autocorrelation",
        "How long the wind lasts",
        "The model is fitted at the first lag, and fades steadily from there. Bumps a day apart are a daily rhythm, "
            + "which it leaves out.",
        Axes.Across("Hours apart"),
        Axes.UpFromZero("Correlation"))
    {
        Traces =
        [
            Traces.Points("Measured", [.. lags.Select(lag => (lag.LagHours, lag.Measured))], Ink.Contrast, size: 5),
            Traces.Line("Model", lags.Select(lag => lag.Fitted), Ink.Plan).Along(lags.Select(lag => lag.LagHours)),
        ],
    };
}
