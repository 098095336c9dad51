using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class PortfolioView : KindView
{
    public override Study.KindOneofCase Case => Study.KindOneofCase.Portfolio;

    public override string Name => "portfolio";

    public override Topic Topic => Topic.Choices;

    public override string Question => "Where should I build wind and solar?";

    public override string Answer =>
        "Give the sites, a total to build, and the demand to cover over the year or on every day. You get the mix "
        + "whose output varies least, and what a safer promise or a smaller total would change.";

    public override IReadOnlyList<FormSection> Form => PortfolioForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, mix) = (study.Portfolio, result.Portfolio);
        return
        [
            new("The mix", "", [.. PortfolioMixCharts.Of(asked, mix)]),
            new("The frontier", "", [.. PortfolioFrontierCharts.Of(asked, mix)]),
            new("The risk", "", [.. PortfolioRiskCharts.Of(asked, mix)]),
        ];
    }

    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        var largest = result.Portfolio.MaxDemandShare;
        if (largest <= 0)
        {
            return null;
        }

        // Two digits and some room, since at the very limit the solver has a single mix to find.
        var steps = Math.Pow(10, 1 - Math.Floor(Math.Log10(largest)));
        var lowered = study.Clone();
        lowered.Portfolio.DemandShare = Math.Floor((largest * steps) - 0.1) / steps;
        return new Remedy($"Cover {PortfolioWords.Share(lowered.Portfolio.DemandShare)} of demand instead", lowered);
    }
}
