using EnergyMesh.Contracts;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Makes some sides hold together, except in scenarios of a limited weight. A binary lets one fail.</summary>
internal sealed class ScenarioRows(ChanceModel model, ScenarioSample sample, OuterApproximation program, Effort effort)
{
    private readonly Dictionary<int, int> fails = [];

    /// <returns>The weight of the scenarios that fail.</returns>
    /// <exception cref="InvalidInputException">A big-M is infinite.</exception>
    public Term[] Add(ScenarioSide[] sides, double allowance)
    {
        foreach (var side in sides)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            if (side.Row.HasRandomMatrix)
            {
                AddRandomMatrix(side, allowance);
            }
            else
            {
                AddRandomLimit(side, allowance);
            }
        }

        Term[] failed = [.. fails.Select(entry => new Term(entry.Value, sample.Weights[entry.Key]))];
        program.AddRow(Limits.AtMost(allowance), failed);
        return failed;
    }

    /// <summary>The side in the worst scenario that must hold. That is all it needs when it stands alone.</summary>
    public Affine AtQuantile(ScenarioSide side, double allowance) => side.In(0) with
    {
        Constant = sample.Quantile(side.Constants.Index().OrderByDescending(entry => entry.Item), allowance),
    };

    private int Fails(int scenario) =>
        fails.TryGetValue(scenario, out var binary) ? binary : fails[scenario] = program.AddBinary();

    /// <summary>
    /// Only the scenarios beyond the quantile can fail. The row steps down from the worst of them, and takes a step
    /// only if all before it fail too (Luedtke, Ahmed and Nemhauser 2010).
    /// </summary>
    private void AddRandomLimit(ScenarioSide side, double allowance)
    {
        var least = AtQuantile(side, allowance);
        var beyond = side.Constants.Index().Where(entry => entry.Item > least.Constant)
            .OrderByDescending(entry => entry.Item).ToList();
        double[] levels = [.. beyond.Select(entry => entry.Item), least.Constant];
        var steps = new List<Term>();
        foreach (var (k, (scenario, _)) in beyond.Index())
        {
            var step = program.AddVariable(new Limits(0, 1));
            program.AddRow(Limits.AtMost(0), new(step, 1), new(Fails(scenario), -1));
            if (k > 0)
            {
                program.AddRow(Limits.AtMost(0), new(step, 1), new(steps[^1].Variable, -1));
            }

            steps.Add(new Term(step, levels[k + 1] - levels[k]));
        }

        program.AddNonPositive(least with { Constant = levels[0] }, steps);
    }

    private void AddRandomMatrix(ScenarioSide side, double allowance)
    {
        var bounds = new ExcessBounds(sample, side, model);
        for (var s = 0; s < sample.Count && !effort.IsSpent; s++)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            var (excess, most) = (side.In(s), bounds.Of(s, allowance));
            if (most > 0 && sample.Weights[s] <= allowance)
            {
                var bigM = double.IsFinite(most) ? most : throw bounds.Refusal();
                program.AddNonPositive(excess, new Term(Fails(s), -bigM));
            }
            else if (most >= 0 || excess.Reach(model.Bounds).Lower > 0)
            {
                // A negative bound means that stricter scenarios imply this one, unless no plan can keep it.
                program.AddNonPositive(excess);
            }
        }
    }
}
