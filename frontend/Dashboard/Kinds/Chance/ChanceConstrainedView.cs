using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class ChanceConstrainedView : KindView
{
    private const int MostBars = 10;

    public override Study.KindOneofCase Case => Study.KindOneofCase.ChanceConstrained;

    public override string Name => "chance-constrained";

    public override Topic Topic => Topic.Chances;

    public override string Question => "What does a promise cost in my own linear model?";

    public override string Answer =>
        "Type the variables and the rows, and say what you know of the random quantities. You get the best decision "
        + "that keeps the rows together with your probability, and an independent check.";

    public override IReadOnlyList<FormSection> Form => ChanceConstrainedForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.ChanceConstrained, result.ChanceConstrained);
        var title = asked.Maximise ? "Objective" : "Cost";
        var lowest = asked.ChanceConstraints.Min(promise => promise.Reliability);
        return plan.Values.Count == 0 ? [] :
        [
            new("The decision", "", [.. Values(asked, plan), .. MethodCharts.Bounds(plan.History, title)]),
            new("The risk", "", [Checks(asked, plan), .. Failures(asked, plan)]),
            new(
                "The methods side by side",
                plan.Checks.Count > 1 ? "Each plan is shown with its least reliable chance constraint." : "",
                [.. MethodCharts.Of(plan.Comparison, lowest, title)]),
        ];
    }

    // With several promises, the highest reliability of one depends on what the others keep.
    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        var highest = result.ChanceConstrained.MaxReliability;
        var lowered = study.Clone();
        if (lowered.ChanceConstrained.ChanceConstraints is not [var promise]
            || highest >= promise.Reliability
            || Remedy.JustBelow(highest) <= 0)
        {
            return null;
        }

        promise.Reliability = Remedy.JustBelow(highest);
        return new Remedy($"Solve for {Percent(promise.Reliability)} instead", lowered);
    }

    private static IEnumerable<Exhibit> Values(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        var used = study.Variables
            .Zip(plan.Values, (variable, value) => (variable.Name, value, Part: variable.Cost * value))
            .Where(one => Math.Abs(one.value) > 1e-9)
            .OrderByDescending(one => Math.Abs(one.Part))
            .ToList();
        var caption = $"{used.Count:N0} of {Count(plan.Values.Count, "variable")} are not 0. A bar is the part of the "
            + $"objective, hatched where it is negative.{(used.Count > MostBars ? " The table has the rest." : "")}";
        var rows = used.Take(MostBars).Select(one => new Ranking.Row(
            one.Name,
            ChanceWords.Number(one.value),
            $"adds {ChanceWords.Number(one.Part)}",
            one.Part,
            Math.Max(0, -one.Part),
            Ink.Plan));
        return used.Count == 0 ? [] : [new Ranking("values", "The variables", caption) { Rows = [.. rows] }];
    }

    private static Ranking Checks(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        return new Ranking(
            "checks",
            "The check beside the promise",
            "The simulation draws outcomes of its own, and tries the plan on each. The hatched part is the risk.")
        {
            Rows = [.. plan.Checks.SelectMany(Rows)],
        };

        IEnumerable<Ranking.Row> Rows(ConstraintCheck check, int k)
        {
            var name = plan.Checks.Count > 1 ? $": {ChanceWords.Label(check.Name, "constraint", k)}" : "";
            var interval = $"99% interval {Percent(check.SimulatedLower)} to {Percent(check.SimulatedUpper)}";
            yield return Bar($"Promised{name}", study.ChanceConstraints[k].Reliability, "", Ink.Given);
            if (check.HasReliability)
            {
                yield return Bar($"Computed{name}", check.Reliability, "", Ink.Plan);
            }

            yield return Bar($"Simulated{name}", check.SimulatedReliability, interval, Ink.Plan);
        }

        static Ranking.Row Bar(string name, double share, string note, Ink ink) =>
            new(name, Percent(share), note, share, 1 - share, ink);
    }

    private static IEnumerable<Exhibit> Failures(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        var risks = RowRisk.Of(study, plan).ToList();
        var failing = risks.Where(risk => risk.FailureShare > 0).OrderByDescending(risk => risk.FailureShare).ToList();
        var caption = $"{failing.Count:N0} of {Count(risks.Count, "row")} fail in some simulated outcome. Rows that "
            + "fail together count once in the risk, so the shares may add up to more.";
        var rows = failing.Take(MostBars).Select(risk => new Ranking.Row(
            risk.Row,
            Percent(risk.FailureShare),
            plan.Checks.Count > 1 ? risk.Constraint : "",
            risk.FailureShare,
            0,
            Ink.Contrast));
        return failing.Count == 0 ? [] : [new Ranking("rows", "The rows that fail most", caption) { Rows = [.. rows] }];
    }
}
