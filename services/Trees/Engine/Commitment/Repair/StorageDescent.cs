using System.Runtime.InteropServices;
using EnergyMesh.Optimization;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// One plant's best schedule against the convex cost of the rest of the system. It is the backward pass of pumped
/// storage with a price that falls as the plant generates, so that a node merges in many pieces instead of two.
/// </summary>
internal sealed class StorageDescent(PowerSystem system, MeritOrder merit, double[] weight)
{
    // Scenarios and long horizons multiply the pieces, so those of nearly the same worth are joined.
    private const int ManyPieces = 64;
    private const double PriceResolution = 0.01;

    private readonly List<Piece> marginal = [];
    private readonly List<Piece> gains = [];

    // A node draws each of its pieces once the level before it exceeds that piece's threshold.
    private readonly List<(double Threshold, double Length)> draws = [];
    private readonly Range[] drawsOf = new Range[system.NodeCount];

    /// <param name="plant">The plant.</param>
    /// <param name="now">What the merit order takes it to do.</param>
    /// <param name="penalty">The price of a mismatch.</param>
    public PlantDispatch Solve(StoragePlant plant, PlantDispatch now, double penalty)
    {
        var tree = system.Tree;
        var reservoir = new Reservoir(plant, system.Hours, tree.PeriodCount);
        var worth = new ConcaveFunction?[system.NodeCount];
        draws.Clear();
        for (var i = system.NodeCount - 1; i >= 0; i--)
        {
            var node = tree.Order[i];
            var after = worth[node] ?? new ConcaveFunction(reservoir.Final);
            var gain = Gain(node, plant, now.Generation[node] - now.Pumping[node], penalty);
            KeepThresholds(node, gain, after);
            worth[node] = null;
            if (tree.Parent[node] is >= 0 and var parent)
            {
                var before = gain.Convolve(after, new Limits(0, reservoir.Capacity));
                before = before.Pieces.Length > ManyPieces ? before.Coarsen(PriceResolution) : before;
                worth[parent] = worth[parent]?.Plus(before) ?? before;
            }
        }

        return Follow(reservoir);
    }

    /// <summary>What the system saves, as a function of the energy drawn from the reservoir.</summary>
    private ConcaveFunction Gain(int node, StoragePlant plant, double netMw, double penalty)
    {
        var shift = new Limits(netMw - plant.MaxGenerationMw, netMw + plant.MaxPumpingMw);
        merit.MarginalCosts(node, shift, penalty, marginal);
        gains.Clear();
        var (pumping, slope) = (plant.MaxPumpingMw, double.PositiveInfinity);
        for (var k = marginal.Count - 1; k >= 0; k--)
        {
            var (pumped, price) = (Math.Min(pumping, marginal[k].Length), marginal[k].Slope * weight[node]);
            Add(pumped * plant.Efficiency, price / plant.Efficiency);
            Add(marginal[k].Length - pumped, price);
            pumping -= pumped;
        }

        var start = -system.Hours * plant.MaxPumpingMw * plant.Efficiency;
        return new ConcaveFunction(start, CollectionsMarshal.AsSpan(gains));

        // Under a surplus, losses are welcome and the gain is not concave. It is then underrated.
        void Add(double mw, double price)
        {
            if (mw > 0)
            {
                slope = Math.Min(slope, price);
                gains.Add(new Piece(mw * system.Hours, slope));
            }
        }
    }

    private void KeepThresholds(int node, ConcaveFunction gain, ConcaveFunction after)
    {
        var (first, level, next) = (draws.Count, gain.Start + after.Start, 0);
        foreach (var piece in gain.Pieces)
        {
            for (; next < after.Pieces.Length && after.Pieces[next].Slope > piece.Slope; next++)
            {
                level += after.Pieces[next].Length;
            }

            draws.Add((level, piece.Length));
            level += piece.Length;
        }

        drawsOf[node] = first..draws.Count;
    }

    private PlantDispatch Follow(Reservoir reservoir)
    {
        var dispatch = new PlantDispatch(new double[system.NodeCount], new double[system.NodeCount]);
        var level = new double[system.NodeCount];
        foreach (var node in system.Tree.Order)
        {
            var before = system.Tree.Parent[node] is >= 0 and var parent ? level[parent] : reservoir.Initial;
            var rise = reservoir.MaxRise;
            foreach (var (threshold, length) in CollectionsMarshal.AsSpan(draws)[drawsOf[node]])
            {
                rise -= double.ClampNative(before - threshold, 0, length);
            }

            level[node] = before + rise;
            (dispatch.Generation[node], dispatch.Pumping[node]) = reservoir.Dispatch(weight: 1, rise);
        }

        return dispatch;
    }
}
