using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.ChanceWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class ChanceTables
{
    public static List<Table> Of(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        List<Table> tables = plan.Values.Count > 0 ? [Decision(study, plan), Promises(study, plan)] : [];
        if (plan.Comparison.Count > 1)
        {
            tables.Add(Comparison(plan.Comparison, study.Maximise ? "Objective" : "Cost"));
        }

        if (plan.Values.Count > 0)
        {
            tables.Add(Rows(study, plan));
        }

        return tables;
    }

    /// <summary>Table 1 of van Ackooij et al.</summary>
    public static Table Comparison(IList<MethodOutcome> outcomes, string objectiveHeading)
    {
        return new Table("methods", "The methods side by side",
        [
            Column.Texts("method", "Method", outcomes.Select(outcome => Name(outcome.Method))),
            Column.Texts("outcome", "Outcome", outcomes.Select(outcome => Outcome(outcome.Termination))),
            Column.Numbers("objective", objectiveHeading, IfPlanned(outcome => outcome.Objective), Number),
            Column.Numbers("simulated_reliability", "Simulated", IfPlanned(one => one.SimulatedReliability), Percent),
            Column.Texts("guaranteed", "Guaranteed", outcomes.Select(outcome =>
                !outcome.HasPlan() ? "" : outcome.GuaranteesReliability ? "yes" : "no")),
        ]);

        IEnumerable<double?> IfPlanned(Func<MethodOutcome, double> figure) =>
            outcomes.Select(outcome => outcome.HasPlan() ? figure(outcome) : (double?)null);
    }

    private static Table Decision(ChanceConstrainedStudy study, ChanceConstrainedResult plan) => new(
        "decision",
        "Decision",
        [
            Column.Texts("variable", "Variable", study.Variables.Select(variable => variable.Name)),
            Column.Numbers("value", "Value", plan.Values, Number),
            Column.Numbers(
                "contribution",
                "Part of the objective",
                study.Variables.Zip(plan.Values, (variable, value) => variable.Cost * value),
                Number),
        ]);

    private static Table Promises(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        var computed = plan.Checks.Select(check => check.HasReliability ? check.Reliability : (double?)null);
        return new Table("constraints", "Chance constraints",
        [
            Column.Texts("constraint", "Constraint", plan.Checks.Select((one, k) => Label(one.Name, "constraint", k))),
            Column.Numbers("promised", "Promised", study.ChanceConstraints.Select(one => one.Reliability), Percent),
            Column.Numbers("reliability", "Computed", computed, Percent),
            Column.Numbers("simulated", "Simulated", plan.Checks.Select(one => one.SimulatedReliability), Percent),
            Column.Numbers("simulated_lower", "At least", plan.Checks.Select(one => one.SimulatedLower), Percent),
            Column.Numbers("simulated_upper", "At most", plan.Checks.Select(one => one.SimulatedUpper), Percent),
        ]);
    }

    private static Table Rows(ChanceConstrainedStudy study, ChanceConstrainedResult plan)
    {
        var rows = RowRisk.Of(study, plan).ToList();
        return new Table("rows", "How often each row fails",
        [
            Column.Texts("constraint", "Constraint", rows.Select(row => row.Constraint)),
            Column.Texts("row", "Row", rows.Select(row => row.Row)),
            Column.Numbers("failure_share", "Fails in", rows.Select(row => row.FailureShare), Percent),
        ]);
    }
}
