using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Column-and-constraint generation, problem (27): the best worst profit on the paths so far.</summary>
internal sealed class CcgMaster(FirmingDay day, EngagementRules rules, double[] firstPathKw) : IMaster
{
    private readonly List<double[]> paths = [firstPathKw];

    public Candidate Solve(CancellationToken cancellation)
    {
        var program = new EngagementProgram(day, rules);
        var sure = program.MaximizeNewProfit();
        foreach (var path in paths)
        {
            program.Linear.AddRow(Limits.AtLeast(0), [.. Recourse.Add(program, day, path), new(sure, -1)]);
        }

        return program.Solve(cancellation);
    }

    public bool Add(WorstCase worst)
    {
        if (paths.Exists(path => path.SequenceEqual(worst.PathKw)))
        {
            return false;
        }

        paths.Add(worst.PathKw);
        return true;
    }
}
