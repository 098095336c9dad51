using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Writes the result, in the study's own sense of the objective, and words the report.</summary>
internal sealed class ChanceVerdict(ChanceModel model, Wording wording, ChanceConstrainedResult result)
{
    private const int MaxHistoryLength = 100;
    private const int MostNamed = 5;

    private Report Report => result.Report;

    public void RowsFail(RowConflict conflict) =>
        (Report.Method, Report.Termination, Report.Infeasibility, Report.Detail) =
        ("Linear programming", Termination.Infeasible, conflict.Fault, conflict.Detail);

    public void Describe(
        OrderedDictionary<ChanceMethod, ChancePlan> plans, Dictionary<ChanceMethod, ConstraintCheck[]> checks)
    {
        result.Comparison.Add(
            plans.Select(entry => Outcome(entry.Key, entry.Value, checks.GetValueOrDefault(entry.Key))));
        var (method, plan) = plans.GetAt(0);
        (Report.Method, Report.Termination) = (plan.Method, plan.Termination);
        Report.Detail = result.Comparison[0].Detail;
        Report.Warnings.Add(plan.Warnings);
        if (plans.Values.Select(other => other.Reachable).FirstOrDefault(found => found is not null) is { } reachable)
        {
            result.MaxReliability = reachable[Weakest(reachable)];
        }

        if (plan.Values is not null)
        {
            AddPlan(plan, checks[method]);
        }
        else if (plan.Termination == Termination.Infeasible)
        {
            var k = plan.Reachable is null ? 0 : Weakest(plan.Reachable);
            Report.Infeasibility = new Infeasibility
            {
                Field = $"chanceConstraints[{k}].reliability",
                Required = model.Promises[k].Reliability,
                Reachable = plan.Reachable?[k] ?? 0,
            };
        }
    }

    /// <summary>Rounded down, so that it can be asked for. Two digits of a small risk are kept.</summary>
    public static string Percent(double probability)
    {
        var unit = Math.Pow(10, Math.Clamp(Math.Ceiling(-Math.Log10(1 - probability)) + 1, 4, 8));
        return $"{100 * Math.Floor((probability * unit) + 1e-6) / unit:G8}%";
    }

    private static string Number(double value) =>
        Math.Abs(value) is > 0 and < 0.1 ? $"{value:G4}" : $"{value:#,0.####}";

    /// <summary>The promise whose risk is the largest multiple of what it allows.</summary>
    private int Weakest(double[] reliabilities) => Enumerable.Range(0, reliabilities.Length)
        .MaxBy(k => (1 - reliabilities[k]) / (1 - model.Promises[k].Reliability));

    private string Name(int k) =>
        wording.Promise ?? StudyExtensions.Label(model.Study.ChanceConstraints[k].Name, $"chanceConstraints[{k}]");

    private void AddPlan(ChancePlan plan, ConstraintCheck[] checks)
    {
        var cost = model.Cost(plan.Values);
        result.Objective = model.Objective(cost);
        result.Values.Add(model.Units.Restore(plan.Values!));
        result.Checks.Add(checks);
        result.SimulatedReliability = checks.Min(check => check.SimulatedReliability);
        if (double.IsFinite(plan.Bound))
        {
            result.Bound = model.Objective(Math.Min(plan.Bound, cost));
            result.Gap = ChanceModel.Gap(cost, plan.Bound);
        }

        foreach (var (check, reliability) in checks.Zip(plan.Reliabilities ?? []))
        {
            (check.Reliability, check.ReliabilityErrorBound) = reliability;
            result.Reliability = Math.Min(check.Reliability, result.HasReliability ? result.Reliability : 1);
        }

        foreach (var (k, check) in checks.Index().Where(_ => !plan.GuaranteesReliability))
        {
            if (check.SimulatedUpper < model.Promises[k].Reliability)
            {
                Report.Warnings.Add($"The plan keeps {Name(k)} in only {Percent(check.SimulatedReliability)} of the "
                    + $"simulated outcomes, and {Percent(model.Promises[k].Reliability)} was asked for.");
            }
        }

        AddHistory(plan.History);
    }

    private void AddHistory(IReadOnlyList<(double Cost, double Bound)> history)
    {
        var stride = (history.Count + MaxHistoryLength - 1) / MaxHistoryLength;
        foreach (var (i, (cost, bound)) in history.Index())
        {
            if ((history.Count - 1 - i) % stride == 0 && double.IsFinite(bound))
            {
                result.History.Add(new BoundStep { Iteration = i + 1, Bound = model.Objective(bound) });
                if (double.IsFinite(cost))
                {
                    result.History[^1].Objective = model.Objective(cost);
                }
            }
        }
    }

    private MethodOutcome Outcome(ChanceMethod method, ChancePlan plan, ConstraintCheck[]? checks)
    {
        var outcome = new MethodOutcome
        {
            Method = method,
            Termination = plan.Termination,
            GuaranteesReliability = plan.GuaranteesReliability,
            Objective = plan.Values is null ? 0 : model.Objective(model.Cost(plan.Values)),
            SimulatedReliability = checks?.Min(check => check.SimulatedReliability) ?? 0,
            Values = { model.Units.Restore(plan.Values ?? []) },
        };
        var summary = plan.Values is null ? WhyNoPlan(plan) : Summary(plan, outcome);
        outcome.Detail = $"{summary} {plan.Remark}".Trim();
        return outcome;
    }

    private string Summary(ChancePlan plan, MethodOutcome outcome)
    {
        var gap = ChanceModel.Gap(model.Cost(plan.Values), plan.Bound);
        var which = wording.Promise ?? $"its {(model.Promises.Length == 1 ? "" : "least reliable ")}chance constraint";
        var objective = Math.Abs(outcome.Objective) >= 1000 ? $"{outcome.Objective:N0}" : Number(outcome.Objective);
        return $"The plan has {wording.Objective} of {objective}, and keeps {which} in "
            + $"{Percent(outcome.SimulatedReliability)} of the simulated outcomes."
            + (plan.Termination == Termination.LimitReached ? " The search ended early." : "")
            + (double.IsFinite(gap) ? $" The bound is {100 * gap:0.####}% away." : "");
    }

    private string WhyNoPlan(ChancePlan plan)
    {
        if (plan is not { Termination: Termination.Infeasible, Reachable: { } reachable })
        {
            return plan.Termination switch
            {
                Termination.Infeasible => "No plan meets what this method asks for.",
                Termination.LimitReached => "A limit was reached before any plan was found.",
                _ => "",
            };
        }

        var missed = Enumerable.Range(0, reachable.Length).Where(i => reachable[i] < model.Promises[i].Reliability);
        if (missed.Skip(1).Any())
        {
            var levels = missed.Select(i => $"{Name(i)} with {Percent(reachable[i])}").ToList();
            var more = levels.Count > MostNamed ? $", and {levels.Count - MostNamed} more are lowered too" : "";
            return "No plan was found that keeps all the chance constraints together. The most reliable one keeps "
                + $"{string.Join(", ", levels.Take(MostNamed))}{more}.";
        }

        var k = Weakest(reachable);
        var (asked, highest) = (Percent(model.Promises[k].Reliability), Percent(reachable[k]));
        return reachable[k] >= model.Promises[k].Reliability
            ? $"No plan meets what this method asks for, although one keeps {Name(k)} with probability {highest}."
            : $"No plan was found that keeps {Name(k)} with probability {asked}. The highest found is {highest}.";
    }
}
