using System.Numerics.Tensors;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// The cuts of each group, in a fixed number of slots, with weights that add up to one in each group. It keeps the
/// products of their supplies over the coordinates that are free to move, which are the master problem's Hessian.
/// </summary>
internal sealed class Bundle
{
    private readonly int[] idleRounds;
    private readonly bool[] isFree;
    private readonly double[][] freeParts;

    public Bundle(int groupCount, int slotsPerGroup, int dimension)
    {
        (GroupCount, SlotsPerGroup) = (groupCount, slotsPerGroup);
        var slots = groupCount * slotsPerGroup;
        (Cuts, Weights, idleRounds) = (new Cut?[slots], new double[slots], new int[slots]);
        Products = [.. Cuts.Select(_ => new double[slots])];
        isFree = new bool[dimension];
        freeParts = [.. Enumerable.Range(0, groupCount).Select(_ => new double[dimension])];
    }

    public int GroupCount { get; }

    public int SlotsPerGroup { get; }

    public Cut?[] Cuts { get; }

    public double[] Weights { get; }

    public double[][] Products { get; }

    /// <summary>Takes one cut for each group, and leaves in its place one that is no longer needed, or null.</summary>
    public void Add(Cut?[] fresh)
    {
        var added = new List<(int Slot, double[] FreePart)>();
        for (var group = 0; group < GroupCount; group++)
        {
            var (cut, slots) = (fresh[group]!, Enumerable.Range(group * SlotsPerGroup, SlotsPerGroup).ToArray());
            Array.ForEach(slots, slot => idleRounds[slot] = Weights[slot] > 0 ? 0 : idleRounds[slot] + 1);
            if (Array.Exists(slots, slot => cut.IsSameAs(Cuts[slot])))
            {
                continue;
            }

            var free = FreeSlot(slots);
            Weights[free] = Array.TrueForAll(slots, slot => Cuts[slot] is null) ? 1 : 0;
            (Cuts[free], fresh[group], idleRounds[free]) = (cut, Cuts[free], 0);
            added.Add((free, FreePart(cut.Supply, freeParts[group])));
        }

        for (var other = 0; other < Cuts.Length; other++)
        {
            if (Cuts[other] is { } cut)
            {
                foreach (var (slot, freePart) in added)
                {
                    Products[slot][other] = Products[other][slot] = TensorPrimitives.Dot<double>(freePart, cut.Supply);
                }
            }
        }
    }

    /// <summary>Takes the coordinates at which the multipliers are not 0 as the free ones.</summary>
    public void FreeWhereNonZero(double[] multipliers)
    {
        var column = new double[Cuts.Length];
        for (var j = 0; j < isFree.Length; j++)
        {
            if (isFree[j] != (multipliers[j] != 0))
            {
                isFree[j] = !isFree[j];
                for (var slot = 0; slot < column.Length; slot++)
                {
                    column[slot] = Cuts[slot]?.Supply[j] ?? 0;
                }

                for (var slot = 0; slot < column.Length; slot++)
                {
                    if (column[slot] != 0)
                    {
                        var factor = isFree[j] ? column[slot] : -column[slot];
                        TensorPrimitives.MultiplyAdd<double>(column, factor, Products[slot], Products[slot]);
                    }
                }
            }
        }
    }

    /// <summary>The sum of the supplies, each times a factor.</summary>
    public void Combine(double[] factors, double[] supply)
    {
        Array.Clear(supply);
        for (var slot = 0; slot < Cuts.Length; slot++)
        {
            if (factors[slot] != 0)
            {
                TensorPrimitives.MultiplyAdd<double>(Cuts[slot]!.Supply, factors[slot], supply, supply);
            }
        }
    }

    /// <summary>The weighted mean of a group's decisions.</summary>
    public float[] MeanDecisions(int group)
    {
        var mean = new float[Cuts[group * SlotsPerGroup]!.Decisions.Length];
        for (var slot = group * SlotsPerGroup; slot < (group + 1) * SlotsPerGroup; slot++)
        {
            if (Weights[slot] > 0)
            {
                TensorPrimitives.MultiplyAdd<float>(Cuts[slot]!.Decisions, (float)Weights[slot], mean, mean);
            }
        }

        return mean;
    }

    private double[] FreePart(double[] supply, double[] part)
    {
        for (var j = 0; j < part.Length; j++)
        {
            part[j] = isFree[j] ? supply[j] : 0;
        }

        return part;
    }

    // If every cut is in use, the two lightest become their mean, which keeps the master's solution.
    private int FreeSlot(int[] slots)
    {
        var idlest = slots.MaxBy(slot => Cuts[slot] is null ? int.MaxValue : idleRounds[slot]);
        if (Weights[idlest] == 0)
        {
            return idlest;
        }

        var lightest = slots.OrderBy(slot => Weights[slot]).ToArray();
        var (gone, kept) = (lightest[0], lightest[1]);
        var share = Weights[gone] / (Weights[gone] + Weights[kept]);
        Cuts[kept]!.Blend(Cuts[gone]!, share);
        (Weights[kept], Weights[gone]) = (Weights[kept] + Weights[gone], 0);
        TensorPrimitives.Lerp<double>(Products[kept], Products[gone], share, Products[kept]);
        foreach (var row in Products)
        {
            row[kept] += share * (row[gone] - row[kept]);
        }

        return gone;
    }
}
