using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.ChanceWords;

namespace EnergyMesh.Studies;

/// <summary>The share of simulated outcomes in which one row of a chance constraint fails.</summary>
public sealed record RowRisk(string Constraint, string Row, double FailureShare)
{
    public static IEnumerable<RowRisk> Of(ChanceConstrainedStudy study, ChanceConstrainedResult plan) =>
        plan.Checks.SelectMany((check, k) => check.FailureShares.Select((share, i) => new RowRisk(
            Label(check.Name, "constraint", k), Label(study.ChanceConstraints[k].Rows[i].Name, "row", i), share)));
}
