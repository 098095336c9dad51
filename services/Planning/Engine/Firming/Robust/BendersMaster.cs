using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>
/// Problem (21). A cut is the dual objective at a worst case's path and worths, which is a sum of one concave curve for
/// each period. The paper's cut is the tangent of that sum. Keeping the curves whole takes far fewer cuts.
/// </summary>
internal sealed class BendersMaster(FirmingDay day, EngagementRules rules) : IMaster
{
    private const int MostWindows = 100;

    private readonly Dictionary<(int Period, double AvailableKw, double Worth), StageCurve> curves = [];
    private readonly List<(StageCurve[] Curves, double Peak)> cuts = [];

    /// <summary>
    /// The paths of the warm start, appendix IX: low where the median is highest, and low in each window of daylight.
    /// </summary>
    public static IEnumerable<double[]> WarmStartPaths(UncertaintySet set)
    {
        var first = Array.FindIndex(set.MedianKw, kw => kw > 0);
        var windowCount = Array.FindLastIndex(set.MedianKw, kw => kw > 0) - (first + set.Budget - 1);
        yield return set.PathByLoss(t => set.MedianKw[t]);
        for (var m = 0; first >= 0 && m < windowCount; m += 1 + (windowCount / MostWindows))
        {
            yield return set.Path(Enumerable.Range(first + m, set.Budget));
        }
    }

    /// <summary>Adds the cut that a path gives at its own best engagement.</summary>
    public void WarmStart(double[] pathKw, CancellationToken cancellation)
    {
        var best = new ScenarioProgram(day, rules).BestOn(pathKw, cancellation);
        Add(WorstPathSearch.Find(day, UncertaintySet.Only(pathKw), best.EngagementKw));
    }

    public Candidate Solve(CancellationToken cancellation)
    {
        var program = new EngagementProgram(day, rules);
        var sure = program.MaximizeNewProfit();
        var drops = curves.Values.ToDictionary(curve => curve, curve => curve.AddTo(program));
        foreach (var cut in cuts)
        {
            var terms = cut.Curves.Select(curve => new Term(drops[curve], -1));
            program.Linear.AddRow(Limits.AtMost(cut.Peak / program.MoneyUnit), [.. terms, new(sure, 1)]);
        }

        return program.Solve(cancellation);
    }

    public bool Add(WorstCase worst)
    {
        var stages = worst.Worths.Select((worth, t) => Curve(t, worst.PathKw[t], worth)).ToArray();
        if (cuts.Exists(cut => cut.Curves.SequenceEqual(stages)))
        {
            return false;
        }

        cuts.Add((stages, StoreValue(worst.Worths) + stages.Sum(curve => curve.Peak)));
        return true;
    }

    private StageCurve Curve(int t, double availableKw, double worth) =>
        curves.TryGetValue((t, availableKw, worth), out var known)
            ? known
            : curves[(t, availableKw, worth)] = new StageCurve(day, t, availableKw, worth, rules.Ranges[t]);

    /// <summary>The terms of the dual objective that belong to no period. See <see cref="WorstPathSearch"/>.</summary>
    private double StoreValue(double[] worths)
    {
        var (least, most) = day.Store.BandKwh;
        var rises = worths.Zip(worths.Skip(1), (before, after) => Math.Max(0, after - before)).Sum();
        return (worths[0] * (day.Store.InitialKwh - least)) + ((most - least) * rises)
            - (worths[^1] * (day.Store.FinalKwh - least));
    }
}
