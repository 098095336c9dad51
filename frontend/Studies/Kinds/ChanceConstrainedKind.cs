using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.ChanceWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class ChanceConstrainedKind()
    : StudyKind(Study.KindOneofCase.ChanceConstrained, "Chance-constrained model")
{
    private const int MostNamed = 4;

    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.ChanceConstrained, result.ChanceConstrained);
        var tables = ChanceTables.Of(asked, plan);
        if (plan.Values.Count == 0)
        {
            var headline = NoPlan(plan.Report, plan.HasMaxReliability ? plan.MaxReliability : null);
            return new Summary(headline, [], tables, plan.Report);
        }

        // The constraint whose risk is the largest multiple of what it allows.
        var k = Enumerable.Range(0, plan.Checks.Count)
            .MaxBy(k => (1 - plan.Checks[k].SimulatedReliability) / (1 - asked.ChanceConstraints[k].Reliability));
        return new Summary(
            $"{Decision(asked, plan)} {Risk(asked, plan, k)}", [.. Figures(asked, plan, k)], tables, plan.Report);
    }

    private static string Decision(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        var used = study.Variables.Zip(plan.Values).Where(pair => Math.Abs(pair.Second) > 1e-9).ToList();
        var named = used.OrderByDescending(pair => Math.Abs(pair.First.Cost * pair.Second)).Take(MostNamed)
            .Select(pair => $"{Violations.Excerpt(pair.First.Name)} to {Number(pair.Second)}").ToList();
        if (used.Count > MostNamed)
        {
            named.Add("the rest as in the table");
        }

        var settings = named switch
        {
            [] => "every variable to 0",
            [var only] => only,
            [.. var first, var last] => $"{string.Join(", ", first)} and {last}",
        };
        return $"Set {settings}, for {(study.Maximise ? "an objective" : "a cost")} of {Number(plan.Objective)}.";
    }

    private static string Risk(ChanceConstrainedStudy study, ChanceConstrainedResult plan, int k)
    {
        var (check, promised) = (plan.Checks[k], study.ChanceConstraints[k].Reliability);
        var name = check.Name == "" ? $"Constraint {k + 1}" : $"“{Violations.Excerpt(check.Name)}”";
        var subject = plan.Checks.Count > 1 ? $"{name}, the tightest of {plan.Checks.Count} promises," : name;
        var share = check.HasReliability ? check.Reliability : check.SimulatedReliability;
        var holds = check.HasReliability
            ? $"with probability {Percent(share)}"
            : $"in {Percent(share)} of the simulated outcomes";
        return $"{subject} then holds {holds}, which leaves a risk of {Percent(1 - share)}"
            + (check.SimulatedUpper < promised ? $"; this method misses the {Percent(promised)} asked for." : ".");
    }

    private static IEnumerable<Figure> Figures(ChanceConstrainedStudy study, ChanceConstrainedResult plan, int k)
    {
        var (check, own) = (plan.Checks[k], plan.Comparison[0]);
        yield return new(study.Maximise ? "Objective" : "Cost", Number(plan.Objective), Name(own.Method));
        if (plan.HasBound)
        {
            var side = study.Maximise ? "more" : "less";
            yield return new("Proven gap", Gap(plan.Gap), $"no plan has {side} than {Number(plan.Bound)}");
        }

        var guarantee = own.GuaranteesReliability ? "the method guarantees it" : "the method does not guarantee it";
        yield return new("Promised reliability", Percent(study.ChanceConstraints[k].Reliability), guarantee);
        yield return Simulated(
            check.SimulatedReliability, check.SimulatedLower, check.SimulatedUpper, Draws(study, plan), "outcome");
    }

    private static int Draws(ChanceConstrainedStudy study, ChanceConstrainedResult plan) =>
        plan.Report.AppliedDefaults.FirstOrDefault(one => one.Field == "options.simulationCount") is { } applied
            ? int.Parse(applied.Value)
            : study.Options?.SimulationCount ?? 0;
}
