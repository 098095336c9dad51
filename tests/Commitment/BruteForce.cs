using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

/// <summary>Tries every decision at every node of a study with whole MW and hourly periods.</summary>
internal sealed class BruteForce(UnitCommitmentStudy study)
{
    private readonly ILookup<int, int> children =
        study.Tree.Parent.Index().ToLookup(pair => pair.Item, pair => pair.Index);

    /// <summary>The least expected cost less revenue of one unit at given prices.</summary>
    public double BestResponse(ThermalUnit unit, Prices prices)
    {
        var known = new Dictionary<(int, State), double>();
        return Below(-1, Initial(unit));

        double Below(int parent, State before) => known.TryGetValue((parent, before), out var value)
            ? value
            : known[(parent, before)] = children[parent].Sum(node => Moves(unit, before).Min(move =>
            {
                var revenue = (prices.Energy[node] * move.After.Mw) + (prices.Reserve[node] * move.After.Reserve);
                return (study.Tree.Probability[node] * (move.Cost - revenue)) + Below(node, move.After);
            }));
    }

    /// <summary>The least expected cost of a study without ramps or storage: infinite if it has none.</summary>
    public double Optimum()
    {
        var known = new Dictionary<string, double>();
        return Below(-1, [.. study.Units.Select(Initial)]);

        double Below(int parent, State[] before)
        {
            var key = $"{parent} {string.Join(' ', before.Select(state => (state.IsOn, state.Hours)))}";
            return known.TryGetValue(key, out var value)
                ? value
                : known[key] = children[parent].Sum(node => Best(node, before, [], 0));
        }

        double Best(int node, State[] before, State[] chosen, double cost)
        {
            if (chosen.Length < before.Length)
            {
                var unit = study.Units[chosen.Length];
                return Moves(unit, before[chosen.Length])
                    .Where(move => !move.After.IsOn || move.After.Mw + move.After.Reserve == unit.MaxMw)
                    .Min(move => Best(node, before, [.. chosen, move.After], cost + move.Cost));
            }

            var rest = study.DemandMw[node] - chosen.Sum(state => state.Mw);
            var isServed = rest >= study.MinRenewableMw[node] && rest <= study.RenewableMw[node]
                && chosen.Sum(state => state.Reserve) >= study.ReserveMw[node];
            return isServed ? (study.Tree.Probability[node] * cost) + Below(node, chosen) : double.PositiveInfinity;
        }
    }

    private static State Initial(ThermalUnit unit) => new(unit.InitiallyOn, unit.InitialHours, unit.InitialMw, 0);

    private static IEnumerable<(State After, double Cost)> Moves(ThermalUnit unit, State before)
    {
        var up = unit.HasRampUpMwPerHour ? unit.RampUpMwPerHour : 99;
        var down = unit.HasRampDownMwPerHour ? unit.RampDownMwPerHour : 99;
        var from = before.IsOn ? before.Mw : unit.MinMw;
        var maySwitch = before.Hours >= (before.IsOn ? unit.MinUpHours : unit.MinDownHours);
        var mayStop = maySwitch && from - unit.MinMw <= down
            && (!unit.HasStopLimitMw || before.Mw + before.Reserve <= unit.StopLimitMw);
        if (!unit.MustRun && (!before.IsOn || mayStop))
        {
            yield return (new State(false, before.IsOn ? 1 : before.Hours + 1, 0, 0), 0);
        }

        var limit = before.IsOn || !unit.HasStartLimitMw ? unit.MaxMw : Math.Min(unit.MaxMw, unit.StartLimitMw);
        var top = Math.Min(limit, from + up);
        var steps = unit.StartCosts.Where((step, k) => k == 0 || step.HoursOff <= before.Hours);
        var start = before.IsOn ? 0 : steps.Last().Cost;
        for (var mw = Math.Max(unit.MinMw, from - down); mw <= top && (before.IsOn || maySwitch); mw++)
        {
            for (var reserve = 0; mw + reserve <= top; reserve++)
            {
                yield return (new State(true, before.IsOn ? before.Hours + 1 : 1, mw, reserve), start + Fuel(unit, mw));
            }
        }
    }

    // A convex curve is the highest of its lines.
    public static double Fuel(ThermalUnit unit, double mw) => unit.CostCurve
        .Zip(unit.CostCurve.Skip(1), (a, b) => double.Lerp(a.CostPerHour, b.CostPerHour, (mw - a.Mw) / (b.Mw - a.Mw)))
        .Append(unit.CostCurve[0].CostPerHour)
        .Max();

    private readonly record struct State(bool IsOn, double Hours, double Mw, double Reserve);
}
