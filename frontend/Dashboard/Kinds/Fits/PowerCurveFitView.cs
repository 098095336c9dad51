using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class PowerCurveFitView : KindView
{
    private const string Root = "powerCurveFit";
    private const int MostPoints = 2000;

    public override Study.KindOneofCase Case => Study.KindOneofCase.PowerCurveFit;

    public override string Name => "power-curve-fit";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "What does my wind farm deliver at each speed?";

    public override string Answer =>
        "Give wind speeds and the power measured with them. You get the power curve of a hydro-wind plan, with "
        + "outages and curtailment left out.";

    public override IReadOnlyList<FormSection> Form { get; } =
    [
        new("Measurements", "One speed and one power for each period, in any order.",
        [
            HistoryFields.Speeds(Root),
            new ListField($"{Root}.powerMw", "Measured power", "As many values as there are speeds.")
                { Unit = "MW", HasGaps = true },
            new NumberField($"{Root}.periodHours", "Period length", "With it, lost energy is added up.")
                { Unit = "h", IfEmpty = "not known" },
            HistoryFields.Name(),
        ]),
        new("Fit", "Power grows with the cube of the speed, until it reaches the rated power.",
        [
            new NumberField($"{Root}.ratedPowerMw", "Rated power", "Give it if the wind never reached it.")
                { Unit = "MW", IfEmpty = "fitted" },
            new SwitchField($"{Root}.keepAllPairs", "Keep all pairs", "Also fit outages, curtailment and storms."),
        ]),
    ];

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result) =>
        [new("The fit", "", [Curve(study.PowerCurveFit, result.PowerCurveFit)])];

    public override IEnumerable<Handover> Handovers(Study study, StudyResult result)
    {
        var fit = result.PowerCurveFit;
        var wind = new WindFarm
        {
            CubicCoefficient = fit.CubicCoefficient,
            RatedPowerMw = fit.RatedPowerMw,
            Speed = new WindSpeedModel(),
        };
        yield return new Handover(
            "Plan with this curve",
            new Study { HydroWind = new() { Wind = wind } },
            "hydroWind.wind.cubicCoefficient",
            "hydroWind.wind.ratedPowerMw");
    }

    private static Chart Curve(PowerCurveFitStudy study, PowerCurveFitResult fit)
    {
        var pairs = study.SpeedMPerS.Zip(study.PowerMw).Index()
            .Where(pair => !double.IsNaN(pair.Item.First + pair.Item.Second))
            .ToList();
        var (stride, leftOut) = (((pairs.Count - 1) / MostPoints) + 1, fit.LeftOutPairs.ToHashSet());
        var shown = pairs.Where((_, i) => i % stride == 0).ToLookup(pair => leftOut.Contains(pair.Index), p => p.Item);
        var fastest = pairs.Max(pair => pair.Item.First);
        double[] speeds =
        [
            .. Enumerable.Range(0, 101).Select(i => fastest * i / 100)
                .Append(Math.Min(fastest, fit.RatedSpeedMPerS))
                .Order(),
        ];
        var curve = speeds.Select(speed => Math.Min(fit.CubicCoefficient * Math.Pow(speed, 3), fit.RatedPowerMw));
        var fitted = Traces.Points("Fitted pairs", [.. shown[false]], Ink.Given, size: 4);
        fitted.Marker.Color = Ink.Given.Faded(0.45);
        var chart = new Chart(
            "curve",
            "Power against wind speed",
            "Pairs far below what the farm usually delivers in such wind count as downtime."
                + (stride > 1 ? $" One pair in {stride} is drawn." : ""),
            Axes.Across("Wind speed (m/s)"),
            Axes.UpFromZero("Power (MW)"))
        {
            Traces =
            [
                fitted,
                Traces.Points("Left out", [.. shown[true]], Ink.Contrast, size: 6).Shaped(SymbolEnum.X),
                Traces.Line("Curve", curve, Ink.Plan).Along(speeds),
            ],
        };
        chart.Layout.HoverMode = HoverModeEnum.Closest;
        return chart;
    }
}
