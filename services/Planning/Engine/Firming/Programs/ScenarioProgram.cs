using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>The engagement that earns the most over given paths, each operated with foresight.</summary>
internal sealed class ScenarioProgram(FirmingDay day, EngagementRules rules)
{
    /// <summary>Problem (4).</summary>
    public Candidate BestOn(double[] pathKw, CancellationToken cancellation) =>
        BestOver(new ScenarioSet([pathKw], [1]), cvarWeight: 0, cvarTail: 1, cancellation);

    /// <summary>The CVaR is the most of threshold - E[shortfall below the threshold] / tail.</summary>
    public Candidate BestOver(ScenarioSet scenarios, double cvarWeight, double cvarTail, CancellationToken cancellation)
    {
        var program = new EngagementProgram(day, rules);
        var linear = program.Linear;
        var profits = scenarios.PathsKw.Select(path => Recourse.Add(program, day.Reachable(path), path)).ToList();
        foreach (var (profit, weight) in profits.Zip(scenarios.Weights))
        {
            linear.AddGain((1 - cvarWeight) * weight, profit);
        }

        if (cvarWeight > 0)
        {
            var threshold = program.MaximizeNewProfit(cvarWeight);
            foreach (var (profit, weight) in profits.Zip(scenarios.Weights))
            {
                var shortfall = linear.AddVariable(Limits.AtLeast(0), program.MoneyReach);
                linear.AddRow(Limits.AtLeast(0), [.. profit, new(shortfall, 1), new(threshold, -1)]);

                // Any cost above 1 rules a shortfall out, so a thin tail need not spoil the scale.
                linear.AddGain(cvarWeight, new Term(shortfall, -Math.Min(2, weight / cvarTail)));
            }
        }

        return program.Solve(cancellation);
    }
}
