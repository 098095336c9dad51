using EnergyMesh.Optimization;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// What the units choose at prices near the dual's. A decision that is the same at all those prices has a large
/// reduced cost, so a good schedule is unlikely to differ in it.
/// </summary>
internal sealed class PriceResponses
{
    // One sample has all prices high and one has all low. The others differ from node to node.
    private const int SampleCount = 6;

    // A smaller share of the dual's mix is what the bundle has left of early iterations.
    private const float NegligibleShare = 0.01f;

    private readonly PowerSystem system;
    private readonly Guide guide;
    private readonly PricedUnit[] units;
    private readonly double meanPrice;

    // For each unit and node, the lowest and highest output above the minimum. Being off counts as -1.
    private readonly Limits[][] outputs;

    public PriceResponses(PowerSystem system, Guide guide)
    {
        this.system = system;
        this.guide = guide;
        units = [.. system.Units.Select(unit => new PricedUnit(system, unit))];
        outputs = [.. units.Select(_ => new Limits[system.NodeCount])];
        var priced = system.Weight.Zip(guide.Prices.Energy, (weight, price) => weight * Math.Abs(price)).Sum();
        meanPrice = priced > 0 ? priced / system.Weight.Sum() : system.Units.Average(unit => unit.FullLoadCost);
    }

    /// <summary>Draws new prices, each within a share of the dual's price, and lets every unit respond.</summary>
    public void Sample(double spread, Random random, CancellationToken cancellation)
    {
        Prices[] samples =
        [
            Perturbed(() => spread),
            Perturbed(() => -spread),
            .. Enumerable.Range(2, SampleCount - 2).Select(
                _ => Perturbed(() => 2 * spread * ((2 * random.NextDouble()) - 1))),
        ];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, units.Length, options, unit => Respond(unit, samples));
    }

    /// <summary>The commitment on which the responses, the dual's mix and a schedule agree, if they do.</summary>
    public bool? AgreedCommitment(Schedule schedule, int unit, int node)
    {
        var share = guide.OnShare[unit][node];
        return schedule.On[unit][node]
            ? outputs[unit][node].Lower >= 0 && share >= 1 - NegligibleShare ? true : null
            : outputs[unit][node].Upper < 0 && share <= NegligibleShare ? false : null;
    }

    /// <summary>The outputs that the responses and a schedule span, at a node where all of them run the unit.</summary>
    public Limits OutputRange(Schedule schedule, int unit, int node) =>
        Including(outputs[unit][node], schedule.Output[unit][node]);

    private static Limits Including(Limits range, double value) =>
        new(Math.Min(range.Lower, value), Math.Max(range.Upper, value));

    // A price of 0 must move too, so each shift is a share of the mean of this price and the typical one.
    private Prices Perturbed(Func<double> share) => new(
        [.. guide.Prices.Energy.Select(price => price + (share() * (Math.Abs(price) + meanPrice) / 2))],
        [.. guide.Prices.Reserve.Select(price => Math.Max(0, price * (1 + share())))]);

    private void Respond(int unit, Prices[] samples)
    {
        var supply = new double[2 * system.NodeCount];
        var on = new float[system.NodeCount];
        Array.Fill(outputs[unit], new Limits(double.PositiveInfinity, double.NegativeInfinity));
        foreach (var prices in samples)
        {
            Array.Clear(supply);
            Array.Clear(on);
            units[unit].Respond(prices, supply, on);
            for (var node = 0; node < on.Length; node++)
            {
                var output = on[node] > 0 ? Math.Max(0, supply[node] - system.Units[unit].MinMw) : -1;
                outputs[unit][node] = Including(outputs[unit][node], output);
            }
        }
    }
}
