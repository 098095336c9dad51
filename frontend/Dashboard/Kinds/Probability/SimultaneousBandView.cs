using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Plotly.Blazor;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class SimultaneousBandView : KindView
{
    private const string Root = "simultaneousBand";

    public override Study.KindOneofCase Case => Study.KindOneofCase.SimultaneousBand;

    public override string Name => "simultaneous-band";

    public override Topic Topic => Topic.Chances;

    public override string Question => "Which band around my forecast holds all day?";

    public override string Answer =>
        "Give a forecast and the covariance of its errors. You get the band that holds in every period at once, "
        + "which is wider than the usual one for each period alone.";

    public override IReadOnlyList<FormSection> Form { get; } =
    [
        DistributionForm.Section(Root, "Forecast", "Its value in each period, and how it errs.", "Forecast values"),
        new("Band", "It lies the same number of standard deviations from the forecast in every period.",
        [
            new EnumField($"{Root}.sides", "Sides", "A floor suits supply, and a ceiling demand.")
            {
                Options =
                [
                    (nameof(BandSides.Unspecified), "Both"),
                    (nameof(BandSides.Lower), "A floor"),
                    (nameof(BandSides.Upper), "A ceiling"),
                ],
            },
            new NumberField($"{Root}.level", "Level", "The chance that it holds throughout.")
                { IfEmpty = "95%", IsShare = true },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.")
                { Unit = "h", IfEmpty = "1" },
            new TimeZoneField(),
            new StartField(),
            HistoryFields.Name(),
        ]),
        new("Accuracy", "A Gaussian chain is computed without sampling.", DistributionForm.Sampling(Root)),
    ];

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (mean, band) = (study.SimultaneousBand.Distribution.Mean, result.SimultaneousBand);
        var chart = new Chart(
            "band",
            "The band around the forecast",
            $"The shaded band holds throughout {Words.Percent(band.Coverage)} of the time. The dashed limits have "
                + $"that chance in each period alone, and hold throughout {Words.Percent(band.PointwiseCoverage)} "
                + "of the time.",
            new TimeAxis(SimultaneousBandKind.TimelineOf(study)).Create(),
            Axes.Up("In the forecast's unit", ",.6~g"))
        {
            IsWide = true,
            Traces =
            [
                .. Traces.Band("All periods at once", Or(band.Lower), Or(band.Upper), Ink.Plan.Faded(0.2)),
                Traces.Steps("Forecast", mean, Ink.Plan),
                .. Pointwise(band.Lower, -1, isFirst: true),
                .. Pointwise(band.Upper, 1, isFirst: band.Lower.Count == 0),
            ],
        };
        return [new("The band", "", [chart])];

        IReadOnlyList<double> Or(IReadOnlyList<double> limits) => limits.Count > 0 ? limits : mean;

        ITrace[] Pointwise(IReadOnlyList<double> limits, int side, bool isFirst)
        {
            var reach = side * band.PointwiseMultiplier;
            double[] values = [.. mean.Zip(band.StandardDeviations, (value, scale) => value + (reach * scale))];
            var trace = Traces.Steps("One period alone", values, Ink.Contrast).Thin().Dashed();
            (trace.LegendGroup, trace.ShowLegend) = (trace.Name, isFirst);
            return limits.Count > 0 ? [trace] : [];
        }
    }
}
