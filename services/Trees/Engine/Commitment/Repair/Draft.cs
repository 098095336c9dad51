namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// A commitment and a storage schedule that are being improved, one unit or plant at a time, against the merit order.
/// Its lists are replaced and never changed, so that a snapshot is cheap.
/// </summary>
internal sealed class Draft
{
    // Even a node that is never reached must be served.
    private const double LeastProbability = 1e-7;

    private readonly PowerSystem system;
    private readonly MeritOrder merit;
    private readonly RampRoom ramps;
    private readonly StorageDescent storage;
    private readonly UnitResponse[] responses;
    private readonly double[] probability;
    private readonly double[] weight;
    private readonly double[] startCosts;

    public Draft(PowerSystem system, Guide guide)
    {
        this.system = system;
        probability = [.. system.Tree.Probability.ToArray().Select(given => Math.Max(given, LeastProbability))];
        weight = [.. probability.Select(share => share * system.Hours)];
        (merit, ramps) = (new MeritOrder(system, guide.Prices), new RampRoom(system));
        storage = new StorageDescent(system, merit, probability);
        responses = [.. system.Units.Select((_, index) => new UnitResponse(system, merit, ramps, index, weight))];
        (On, startCosts) = ([.. responses.Select(_ => new bool[system.NodeCount])], new double[responses.Length]);
        foreach (var (unit, off) in system.Units.Zip(On))
        {
            ramps.Add(unit, off, 1);
        }

        var idle = new double[system.NodeCount];
        Plants = [.. system.Plants.Select(_ => new PlantDispatch(idle, idle))];
        foreach (var (plant, net) in guide.StorageMw.Index())
        {
            Set(plant, new PlantDispatch(Array.ConvertAll(net, mw => (double)mw), idle));
        }
    }

    public bool[][] On { get; }

    public PlantDispatch[] Plants { get; }

    /// <summary>The nodes that dynamic programs have visited: a clock that is the same in every run.</summary>
    public long Work { get; private set; }

    public Outcome Total
    {
        get
        {
            var (cost, mismatch) = (startCosts.Sum(), 0.0);
            for (var node = 0; node < weight.Length; node++)
            {
                var outcome = merit.Now(node);
                cost += weight[node] * outcome.Cost;
                mismatch += weight[node] * (outcome.Mismatch + ramps.Mismatch(node));
            }

            return new Outcome(cost, mismatch);
        }
    }

    public Snapshot Save() => new([.. On], [.. Plants]);

    public void Restore(Snapshot snapshot)
    {
        foreach (var (unit, on) in snapshot.On.Index().Where(pair => pair.Item != On[pair.Index]))
        {
            Set(unit, on);
        }

        foreach (var (plant, dispatch) in snapshot.Plants.Index().Where(pair => pair.Item != Plants[pair.Index]))
        {
            Set(plant, dispatch);
        }
    }

    /// <summary>Commits a unit where a cost at each node makes it run, whatever that does to the rest.</summary>
    public void Steer(int unit, double penalty, Func<int, double> costOfRunning)
    {
        Work += system.NodeCount;
        Set(unit, responses[unit].Solve(On[unit], probability, penalty, node => weight[node] * costOfRunning(node)));
    }

    /// <returns>Whether the unit has found a better commitment.</returns>
    public bool ImproveUnit(int index, double penalty)
    {
        Work += system.NodeCount;
        var (unit, on) = (system.Units[index], responses[index].Solve(On[index], probability, penalty, null));
        if (on.SequenceEqual(On[index]))
        {
            return false;
        }

        var (top, gain) = (system.Envelope(unit, on), startCosts[index] - system.StartCost(unit, on, probability));
        for (var node = 0; node < top.Length; node++)
        {
            if (top[node] != merit.Top(node, index))
            {
                gain += weight[node] * (merit.Now(node).At(penalty) - merit.Try(node, index, top[node]).At(penalty));
            }

            var missed = ramps.Try(node, unit, On[index], system.WasOn(unit, on, node), on[node]);
            gain += weight[node] * penalty * (ramps.Mismatch(node) - missed);
        }

        var improves = gain > 1e-9 * unit.Fuel.At(unit.Range);
        if (improves)
        {
            Set(index, on);
        }

        return improves;
    }

    public void ImprovePlant(int plant, double penalty)
    {
        Work += 10L * system.NodeCount;
        Set(plant, storage.Solve(system.Plants[plant], Plants[plant], penalty));
    }

    /// <summary>Asks for more room wherever a dispatch under ramps has fallen short.</summary>
    /// <param name="schedule">That dispatch.</param>
    /// <param name="asCapacity">Asks for spare capacity, which storage can give too, instead of faster ramps.</param>
    public void Learn(Schedule schedule, bool asCapacity)
    {
        Action<int, double, double> tighten = asCapacity ? merit.Tighten : ramps.Tighten;
        for (var node = 0; node < weight.Length; node++)
        {
            tighten(node, schedule.Missing[node], schedule.Surplus[node]);
        }
    }

    private void Set(int index, bool[] on)
    {
        var unit = system.Units[index];
        ramps.Add(unit, On[index], -1);
        ramps.Add(unit, on, 1);
        (On[index], startCosts[index]) = (on, system.StartCost(unit, on, probability));
        foreach (var (node, top) in system.Envelope(unit, on).Index())
        {
            merit.Set(node, index, top);
        }
    }

    private void Set(int plant, PlantDispatch dispatch)
    {
        var old = Plants[plant];
        for (var node = 0; node < weight.Length; node++)
        {
            merit.AddStorage(
                node, dispatch.Generation[node] - dispatch.Pumping[node] - (old.Generation[node] - old.Pumping[node]));
        }

        Plants[plant] = dispatch;
    }
}

internal sealed record Snapshot(bool[][] On, PlantDispatch[] Plants);
