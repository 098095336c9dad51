using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods in which a MILP chooses the scenarios that may fail (van Ackooij et al., 2.6).</summary>
internal sealed class ScenarioMethod(ChanceModel model, ScenarioSample sample, Effort effort)
{
    private readonly double[] risks = Array.ConvertAll(model.Promises, promise => 1 - promise.Reliability);

    public ChancePlan Joint()
    {
        var solution = Cheapest(Promises(1));
        var plan = ChancePlan.Of("Branch and bound over the scenarios", model, solution);
        return plan with { GuaranteesReliability = true, Bound = solution.Bound };
    }

    public ChancePlan Individual() => ChancePlan.Of("Each row alone on the scenarios", model, Cheapest(Rows(_ => 1)));

    public ChancePlan Bonferroni()
    {
        var solution = Cheapest(Rows(promise => Math.Max(1, promise.RandomRowCount)));
        var plan = ChancePlan.Of("Bonferroni's split on the scenarios", model, solution);
        return plan with { GuaranteesReliability = true };
    }

    /// <summary>The big-Ms grow with the risk, so what may fail is doubled only until there is a plan.</summary>
    public ChancePlan MostReliable()
    {
        const string Name = "The fewest failures on the scenarios";
        var multiple = Math.Max(1, 1 / (sample.Count * risks.Max()));
        var safest = Safest(multiple);
        while (safest.Status == MasterStatus.Infeasible && multiple * risks.Min() < 1)
        {
            safest = Safest(multiple *= 2);
        }

        if (safest.Point is null)
        {
            double[]? nothing = safest.Status == MasterStatus.Infeasible ? new double[risks.Length] : null;
            return ChancePlan.Of(Name, model, safest) with { Reachable = nothing };
        }

        var reached = sample.Reliabilities(safest.Point).Zip(risks, (held, risk) => (1 - held) / risk).Max();
        var cheapest = Cheapest(Promises(reached));
        var plan = ChancePlan.Of(Name, model, cheapest is { Point: null, Ray: null } ? safest : cheapest);
        var isComplete = safest.Status == MasterStatus.Optimal && cheapest.Status == MasterStatus.Optimal;
        return plan with
        {
            Termination = isComplete ? Termination.Optimal : Termination.LimitReached,
            GuaranteesReliability = reached <= 1 + 1e-9,
            Reachable = sample.Reliabilities(plan.Values!),
        };
    }

    private IEnumerable<(ScenarioSide[] Sides, double Risk)> Promises(double multiple) =>
        sample.Sides.Zip(risks, (sides, risk) => (sides, multiple * risk));

    private IEnumerable<(ScenarioSide[] Sides, double Risk)> Rows(Func<Promise, int> shareCount) =>
        from k in Enumerable.Range(0, risks.Length)
        let share = risks[k] / shareCount(model.Promises[k])
        from row in sample.Sides[k].GroupBy(side => side.Row)
        select (row.ToArray(), share);

    private MasterSolution Cheapest(IEnumerable<(ScenarioSide[] Sides, double Risk)> groups)
    {
        using var program = new OuterApproximation(model);
        foreach (var (sides, risk) in groups)
        {
            var rows = new ScenarioRows(model, sample, program, effort);
            if (sides is [{ Row.HasRandomMatrix: false } alone])
            {
                program.AddNonPositive(rows.AtQuantile(alone, sample.Allowance(risk)));
            }
            else
            {
                rows.Add(sides, sample.Allowance(risk));
            }
        }

        return program.Solve(effort);
    }

    /// <summary>Minimises the largest multiple of its allowed risk that a promise takes, up to a limit.</summary>
    private MasterSolution Safest(double mostMultiple)
    {
        using var program = new OuterApproximation(model);
        var worst = program.AddVariable(Limits.AtLeast(0));
        foreach (var (sides, risk) in Promises(mostMultiple))
        {
            var failed = new ScenarioRows(model, sample, program, effort).Add(sides, sample.Allowance(risk));
            program.AddRow(Limits.AtMost(0), [.. failed, new(worst, -risk / (mostMultiple * risks.Max()))]);
        }

        program.Minimise(new Term(worst, 1));
        return program.Solve(effort);
    }
}
