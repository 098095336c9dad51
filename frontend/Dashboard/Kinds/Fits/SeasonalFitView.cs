using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using NodaTime;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class SeasonalFitView : KindView
{
    private const string Root = "seasonalFit";

    public override Study.KindOneofCase Case => Study.KindOneofCase.SeasonalFit;

    public override string Name => "seasonal-fit";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "What will inflow, demand or prices do next?";

    public override string Answer =>
        "Give the history of one or more series. You get their seasons, the range of the periods ahead, and how they "
        + "move together.";

    public override IReadOnlyList<FormSection> Form { get; } = [History(), Trend(), Residuals()];

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result) =>
        SeasonalFitCharts.Of(study, result);

    public override IEnumerable<Handover> Handovers(Study study, StudyResult result) =>
    [
        ToTree(study, result),
        .. ValleyHandovers.FromSeasonalFit(study, result),
        .. PortfolioHandovers.FromSeasonalFit(study, result),
    ];

    private static Handover ToTree(Study study, StudyResult result)
    {
        var (asked, fit) = (study.SeasonalFit, result.SeasonalFit);
        var neverNegative = asked.Series.Index().Where(series => !series.Item.Values.Any(value => value < 0));
        var tree = new Study
        {
            Start = fit.HorizonStart,
            TimeZone = FitWords.Horizon(study, result).Zone.Id,
            ScenarioTree = new()
            {
                PeriodHours = asked.PeriodHours,
                Process = fit.Process,
                NonNegativeSeries = { neverNegative.Select(series => series.Index) },
            },
        };
        return new Handover(
            "Build a scenario tree",
            tree,
            "start",
            "timeZone",
            "scenarioTree.periodHours",
            "scenarioTree.source",
            "scenarioTree.process",
            "scenarioTree.nonNegativeSeries");
    }

    private static FormSection History() => new("History", "Paste columns from a spreadsheet, without their dates.",
    [
        new NamedSeriesField($"{Root}.series", "Series", "Names go in the first row. Write NaN for a missing value."),
        new NumberField($"{Root}.periodHours", "Period length", "24 for days.") { Unit = "h" },
        HistoryFields.Start(Root),
        new NumberField($"{Root}.horizonPeriodCount", "Periods ahead", "They follow the history's last.")
            { IfEmpty = "automatic" },
        HistoryFields.Name(),
    ]);

    private static FormSection Trend() => new("Trend", "What the calendar alone predicts.",
    [
        new NumberField($"{Root}.yearlyHarmonicCount", "Yearly waves", "More follow sharper seasons.")
            { IfEmpty = "automatic" },
        new TextField($"{Root}.profileTimeZone", "Time zone", "Whose clock days and weeks follow.")
            { IfEmpty = "UTC", Suggestions = DateTimeZoneProviders.Tzdb.Ids },
        Choice("weeklyProfile", "Weekly profile", "A level for each day of the week."),
        Choice("dailyProfile", "Daily profile", "A trend for each period of the day."),
        new SwitchField($"{Root}.linearDrift", "Drift", "A steady rise or fall over the years."),
    ]);

    private static FormSection Residuals() => new("Departures from the trend", "They follow an autoregression.",
    [
        new NumberField($"{Root}.order", "Lags", "How many earlier periods matter.") { IfEmpty = "automatic" },
        new SwitchField($"{Root}.vectorAutoregression", "Series lead each other", "Each depends on the past of all."),
        new SwitchField($"{Root}.constantScale", "One size all year", "Otherwise it follows season and hour."),
        Choice("horizonDistribution", "Covariance of the periods ahead", "A large matrix, in the result's JSON."),
    ]);

    private static EnumField Choice(string name, string label, string help) => new($"{Root}.{name}", label, help)
    {
        Options =
        [
            (nameof(Inclusion.Unspecified), "Automatic"),
            (nameof(Inclusion.Always), "Yes"),
            (nameof(Inclusion.Never), "No"),
        ],
    };
}
