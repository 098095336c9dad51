namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Turns the dual's mix of schedules into one commitment, and improves it. Missing demand or reserve is cheap at
/// first and grows dearer, so that each gap is closed by whichever unit or plant closes it for least.
/// </summary>
internal sealed class LocalSearch
{
    // Penalties, as shares of the mean price of energy.
    private const double FirstShare = 0.3;
    private const double Steep = 30;
    private const double Prohibitive = 1e7;

    private const int MostSweeps = 8;

    private readonly PowerSystem system;
    private readonly Guide guide;
    private readonly Bounds bounds;
    private readonly Random random;
    private readonly int[] movable;
    private readonly int[] doubtful;
    private readonly double price;

    public LocalSearch(PowerSystem system, Guide guide, Bounds bounds, Random random)
    {
        (this.system, this.guide, this.bounds, this.random) = (system, guide, bounds, random);
        Draft = new Draft(system, guide);
        movable = [.. Enumerable.Range(0, system.Units.Length).Where(unit => !system.Units[unit].MustRun)];
        doubtful = [.. movable.Where(unit => guide.OnShare[unit].Any(share => share is > 0.01f and < 0.99f))];
        var served = system.Weight.Zip(system.Demand, (weight, demand) => weight * demand).Sum();
        price = bounds.Lower > 0 && served > 0 ? bounds.Lower / served : 1;
    }

    public Draft Draft { get; }

    /// <summary>The draft's cost, with any mismatch priced out of reach.</summary>
    public double Value => Draft.Total.At(Prohibitive * price);

    /// <summary>Starts afresh, with each unit running where it does in most of the mix.</summary>
    public void Round()
    {
        foreach (var (unit, share) in guide.OnShare.Index().TakeWhile(_ => !bounds.IsDone))
        {
            var stake = Stake(unit);
            Draft.Steer(unit, 0, node => stake * (0.5 - share[node]));
        }

        Settle(FirstShare);
    }

    /// <summary>Descends at a penalty that rises from a share of the mean price until nothing is missed.</summary>
    /// <param name="share">The first penalty.</param>
    /// <param name="heldUnit">A unit that keeps its commitment.</param>
    /// <param name="movesPlants">If false, plants move only once the units alone have failed.</param>
    public void Settle(double share, int heldUnit = -1, bool movesPlants = true)
    {
        for (var first = share; ; share *= share < Steep ? 3 : 30)
        {
            var isLastResort = share > Math.Max(Steep, first);
            Descend(Math.Min(share, Prohibitive) * price, heldUnit, movesPlants || isLastResort);
            if (share >= Prohibitive || Draft.Total.Mismatch == 0 || bounds.IsDone)
            {
                return;
            }
        }
    }

    /// <summary>Forces one unit on or off for a while, lets the others adapt, and then frees it again.</summary>
    public void Kick()
    {
        if (movable.Length == 0)
        {
            return;
        }

        var unit = Pick(doubtful.Length > 0 && random.Next(2) == 0 ? doubtful : movable);
        var (on, tree) = (Draft.On[unit], system.Tree);
        int[] nodes = [.. Enumerable.Range(0, on.Length)];
        var switches = Array.FindAll(nodes, node => node != tree.Root && on[node] != on[tree.Parent[node]]);
        var centre = Pick(switches.Length > 0 && random.Next(4) > 0 ? switches : nodes);

        // Mostly a period or two, and sometimes a day.
        var length = 1 + (int)(Math.Pow(random.NextDouble(), 3) * Math.Min(tree.PeriodCount, 24 / system.Hours));
        var backward = centre != tree.Root && random.Next(2) == 0;
        var first = tree.Depth[centre] - (backward ? length : 0);
        var push = Stake(unit) * (on[backward ? tree.Parent[centre] : centre] ? 1 : -1);

        var share = 0.1 * Math.Pow(100, random.NextDouble());
        Draft.Steer(unit, share * price, node => (uint)(tree.Depth[node] - first) < length ? push : 0);
        if (!Draft.On[unit].SequenceEqual(on))
        {
            Settle(share, unit);
            Descend(Prohibitive * price, -1, movesPlants: true);
        }
    }

    private int Pick(int[] choices) => choices[random.Next(choices.Length)];

    /// <summary>An hourly cost that outweighs anything that a unit's running could save or cause.</summary>
    private double Stake(int index)
    {
        var unit = system.Units[index];
        var worth = unit.Fuel.At(unit.Range) + (price * (unit.MinMw + unit.Range));
        return 1e4 * (worth + (unit.StartCost(unit.ColdPeriods) / system.Hours));
    }

    private void Descend(double penalty, int heldUnit, bool movesPlants)
    {
        random.Shuffle(movable);
        for (var plant = 0; movesPlants && plant < system.Plants.Length && !bounds.IsDone; plant++)
        {
            Draft.ImprovePlant(plant, penalty);
        }

        for (int turn = 0, unchanged = 0; unchanged < movable.Length && turn < MostSweeps * movable.Length; turn++)
        {
            var unit = movable[turn % movable.Length];
            unchanged = unit != heldUnit && !bounds.IsDone && Draft.ImproveUnit(unit, penalty) ? 1 : unchanged + 1;
        }
    }
}
