using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Problem (27) of column-and-constraint generation: the best of the worst profits on the paths so far.</summary>
internal sealed class CcgMaster(FirmingDay day, EngagementRules rules, UncertaintySet set) : IMaster
{
    private readonly List<double[]> paths = [set.PathByLoss(t => set.MedianKw[t] - set.LowKw[t])];

    public Candidate Solve(CancellationToken cancellation)
    {
        var program = new EngagementProgram(day, rules);
        var sure = program.Linear.AddVariable(Limits.None, program.MoneyReach);
        program.Linear.AddGain(1, new Term(sure, 1));
        foreach (var path in paths)
        {
            program.Linear.AddRow(Limits.AtLeast(0), [.. Recourse.Add(program, day, path), new(sure, -1)]);
        }

        return program.Solve(1e-8, cancellation).Best;
    }

    public void Add(WorstCase worst) => paths.Add(worst.PathKw);
}
