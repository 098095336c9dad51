using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Probability.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.LayoutLib;
using X = Plotly.Blazor.LayoutLib.XAxisLib;
using Y = Plotly.Blazor.LayoutLib.YAxisLib;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Which limits hold a probability down, and how its estimate settled.</summary>
internal sealed class ProbabilityCharts(RectangleProbabilityStudy study, RectangleProbabilityResult result)
{
    private const int MostRanked = 6;
    private const int MostBars = 2_000;

    /// <summary>Gains are shown for this many standard deviations, over which they are still nearly linear.</summary>
    private const double Easing = 0.1;

    /// <summary>A smaller probability is drawn by its logarithm.</summary>
    private const double LeastDrawn = 1e-12;

    private readonly List<Round> rounds = [.. result.Rounds.Where(round => double.IsFinite(round.LogProbability))];

    public IEnumerable<ChartGroup> Groups()
    {
        if (LimitWeight.Ranked(study, result) is [_, ..] limits)
        {
            Exhibit[] profile = result.LowerGradient.Count <= MostBars ? [Profile()] : [];
            const string Help = "How much the probability rises, as a share of itself and to first order, when one "
                + "limit is eased by a tenth of a standard deviation.";
            yield return new ChartGroup("Which limits matter", Help, [Weightiest(limits), .. profile]);
        }

        if (rounds.Count > 0)
        {
            const string Help = "The sample is doubled until its error bound meets the tolerance.";
            yield return new ChartGroup("Convergence", Help, [Estimates(), Errors()]);
        }
    }

    private static Ink InkOf(bool isLower) => isLower ? Ink.Plan : Ink.Contrast;

    private static Ranking Weightiest(List<LimitWeight> limits)
    {
        var share = limits.Take(MostRanked).Sum(limit => limit.Gain) / limits.Sum(limit => limit.Gain);
        var caption = limits.Count > MostRanked
            ? $"These {MostRanked} of {limits.Count:N0} limits give {Words.Percent(share)} of the gain from easing all."
            : "Every limit that has an effect.";
        return new Ranking("limits", "The limits that matter most", caption)
        {
            Rows =
            [
                .. limits.Take(MostRanked).Select(limit => new Ranking.Row(
                    limit.Name, $"+{100 * Easing * limit.Gain:G3}%", limit.Side, limit.Gain, 0, InkOf(limit.IsLower))),
            ],
        };
    }

    private Chart Profile()
    {
        var count = result.LowerGradient.Count;
        var chart = new Chart(
            "profile",
            "All limits",
            "The gains of a lower and an upper limit are stacked.",
            Axes.Counting(study.Rows.Count > 0 ? "Row" : "Component", count),
            Axes.Up("Gain in probability", ".3~p"))
        {
            Traces = [.. Side("Lower limit", isLower: true), .. Side("Upper limit", isLower: false)],
        };
        chart.Layout.BarMode = BarModeEnum.Stack;
        return chart;

        Plotly.Blazor.ITrace[] Side(string name, bool isLower)
        {
            var gains = LimitWeight.Gains(result, isLower).Select(gain => Easing * gain).ToList();
            return gains.Exists(gain => gain != 0)
                ? [Traces.Bars(name, Enumerable.Range(0, count), gains, InkOf(isLower))]
                : [];
        }
    }

    private Chart Estimates()
    {
        var isTiny = result.Probability < LeastDrawn;
        return new Chart(
            "estimate",
            "The estimate",
            "With its bounds at 99% confidence.",
            Points(),
            isTiny ? Axes.Up("Natural logarithm", ".7~g") : Axes.Up("Probability", ".7~g"))
        {
            Traces =
            [
                Curve("Estimate", 0, Ink.Plan),
                Curve("Upper bound", 1, Ink.Given),
                Curve("Lower bound", -1, Ink.Given),
            ],
        };

        Plotly.Blazor.Traces.Scatter Curve(string name, int side, Ink ink)
        {
            var logs = rounds.Select(round =>
                round.LogProbability + Math.Log(Math.Max(0, 1 + (side * round.RelativeErrorBound))));
            var values = isTiny ? logs : logs.Select(log => Math.Min(1, Math.Exp(log)));
            var curve = Traces.Points(name, [.. Counts().Zip(values)], ink, size: side == 0 ? 7 : 4).Joined(ink);
            return side == 0 ? curve : curve.Thin().Dashed();
        }
    }

    private Chart Errors()
    {
        var isRelative = result.Probability < LeastDrawn || (study.HasRelativeTolerance && !study.HasAbsoluteTolerance);
        var errors = rounds.Select(round =>
            round.RelativeErrorBound * (isRelative ? 1 : Math.Exp(round.LogProbability))).ToList();
        var tolerance = isRelative ? study.RelativeTolerance : study.AbsoluteTolerance;
        var axis = Axes.Up(isRelative ? "Relative error bound" : "Error bound", ".1~e");
        axis.Type = Y.TypeEnum.Log;

        // Plotly's code for ticks at 1, 2 and 5 in each decade. Its own choice of all nine overlaps.
        axis.DTick = errors.Max() > 1_000 * errors.Min() ? 1 : "D2";
        var bound = Traces.Points("Error bound", [.. Counts().Zip(errors)], Ink.Plan).Joined(Ink.Plan);
        var goal = Traces.Line("Tolerance", rounds.Select(_ => tolerance), Ink.Contrast).Along(Counts()).Dashed();
        return new Chart("error", "Its error bound", "Both scales are logarithmic.", Points(), axis)
        {
            Traces = tolerance > 0 && study.FixedSample is null && rounds.Count > 1 ? [bound, goal] : [bound],
        };
    }

    private IEnumerable<int> Counts() => rounds.Select(round => round.SampleCount);

    private XAxis Points()
    {
        var ticks = Counts().Where((_, i) => rounds.Count <= 7 || i % 2 == 0).ToList();
        var axis = Axes.Across("Points");
        axis.Type = X.TypeEnum.Log;
        axis.TickVals = Traces.Boxed(ticks);
        axis.TickText = Traces.Boxed(ticks.Select(count => count < 1e6 ? $"{count / 1e3:0}k" : $"{count / 1e6:0}M"));
        axis.HoverFormat = ",d";
        return axis;
    }
}
