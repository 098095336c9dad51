using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Finds the first limit of a level that no schedule keeps at the expected inflows.</summary>
internal sealed class LimitSearch(HydroValleyStudy study, ValleyModel model, CancellationToken cancellation)
{
    // Water passes a balance undiminished, so missing an earlier limit gains far less than this.
    private const double EarlierWeight = 100;

    private readonly List<(int Reservoir, int Period)> order =
    [
        .. from t in Enumerable.Range(0, study.PeriodCount)
           from n in Enumerable.Range(0, study.Reservoirs.Count)
           select (n, t),
    ];

    /// <summary>For a valley whose limits are known not to hold all together.</summary>
    public (ValleyReservoir Reservoir, Infeasibility Fault) FirstFault()
    {
        var (kept, broken) = (0, order.Count);
        while (broken - kept > 1)
        {
            var middle = (kept + broken) / 2;
            (kept, broken) = Nearest(middle).KeepsAll ? (middle, broken) : (kept, middle);
        }

        var (n, t) = order[broken - 1];
        var reservoir = study.Reservoirs[n];
        var volume = reservoir.InitialVolumeM3 + (Nearest(broken).LastLevel * study.PeriodSeconds);
        var overflows = volume > (reservoir.MinVolumeM3[t] + reservoir.MaxVolumeM3[t]) / 2;
        return (reservoir, new Infeasibility
        {
            Field = $"reservoirs[{n}].{(overflows ? "max" : "min")}VolumeM3",
            Period = t,
            Required = overflows ? reservoir.MaxVolumeM3[t] : reservoir.MinVolumeM3[t],
            Reachable = volume,
        });
    }

    /// <summary>Comes as near as it can to the first limits, giving way at the last of them.</summary>
    private (bool KeepsAll, double LastLevel) Nearest(int count)
    {
        var program = new LinearProgram();
        var unit = study.TypicalFlowM3PerS;
        var limits = model.General.Variables.Select(one => new Limits(one.Lower / unit, one.Upper / unit)).ToList();
        var levels = model.Levels.SelectMany(variables => variables).ToHashSet();
        var balances = model.Network.PeriodBalances.ToList();
        var columns = balances.SelectMany(balance => balance.Terms).Select(term => term.Variable).Distinct()
            .ToDictionary(one => one, one => program.AddVariable(levels.Contains(one) ? Limits.None : limits[one]));
        foreach (var balance in balances)
        {
            var terms = balance.Terms.Select(term => new Term(columns[term.Variable], term.Factor));
            program.AddRow(Limits.Exactly(-balance.Known / unit), [.. terms]);
        }

        var limited = order.Take(count).Select(place => model.Levels[place.Reservoir][place.Period]).ToList();
        foreach (var level in limited)
        {
            var (under, over) = (program.AddVariable(Limits.AtLeast(0)), program.AddVariable(Limits.AtLeast(0)));
            program.AddRow(limits[level], new Term(columns[level], 1), new Term(under, 1), new Term(over, -1));
            program.AddGain(level == limited[^1] ? -1 : -EarlierWeight, new Term(under, 1), new Term(over, 1));
        }

        var point = program.Maximize(1e-10, cancellation).Point;
        var tolerance = 1e-7 * (1 + balances.Max(balance => Math.Abs(balance.Known) / unit));
        var keepsAll = limited.TrueForAll(level => limits[level].Violation(point[columns[level]]) <= tolerance);
        return (keepsAll, unit * point[columns[limited[^1]]]);
    }
}
