using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// One unit's cheapest non-anticipative schedule, by dynamic programming on the tree: Nowak's subproblem (39). After a
/// period the unit is off for so many periods, on at some rung for so many periods, or on at some rung and free to
/// stop. The last is a state of its own, because output is capped before a stop in any scenario.
/// </summary>
internal sealed class UnitProgram
{
    private const double Never = double.PositiveInfinity;

    private readonly ScenarioTree tree;
    private readonly NodeCosts costs;
    private readonly Unit unit;
    private readonly Ladder ladder;
    private readonly double[] startCosts;

    // States are numbered: off for k periods at k; on at a rung for a periods at firstOn + rung * stride + a; and
    // free to stop at firstFree + rung. Times stop counting at `cold` and `mature`, and the entry after each of those
    // repeats it, so that one period more is always one index more.
    private readonly int cold;
    private readonly int mature;
    private readonly int firstOn;
    private readonly int stride;
    private readonly int firstFree;
    private readonly int stateCount;

    public UnitProgram(ScenarioTree tree, NodeCosts costs)
    {
        (this.tree, this.costs, unit, ladder) = (tree, costs, costs.Unit, costs.Ladder);
        (cold, mature) = (unit.ColdPeriods, Math.Max(1, unit.MinUp));
        (firstOn, stride) = (WholeVectors(cold + 2), WholeVectors(mature + 2));
        firstFree = firstOn + (ladder.Rungs.Length * stride);
        stateCount = WholeVectors(firstFree + ladder.Rungs.Length);
        startCosts = [.. Enumerable.Range(0, firstOn).Select(unit.StartCost)];
    }

    private int InitialState =>
        !unit.InitiallyOn ? Math.Min(unit.InitialPeriods, cold)
        : unit.MustBeOn(0) ? firstOn + (ladder.Initial * stride) + Math.Min(unit.InitialPeriods, mature)
        : firstFree + ladder.Initial;

    /// <param name="startWeight">What the cost of a start is multiplied by at each node.</param>
    /// <param name="rungs">Receives the rung at each node, or -1 where the unit is off.</param>
    public void Solve(ReadOnlySpan<double> startWeight, int[] rungs)
    {
        // For each node and each state after it, the least cost of all its descendants. The last row is scratch.
        var values = ArrayPool<double>.Shared.Rent((tree.NodeCount + 1) * stateCount);
        var order = tree.Order;
        var parent = tree.Parent;
        for (var i = order.Length - 1; i >= 0; i--)
        {
            var node = order[i];
            if (tree.IsLeaf(node))
            {
                Row(node).Clear();
            }

            if (i > 0)
            {
                var isFirst = tree.IsLastChild(node);
                StepBack(node, startWeight[node], Row(node), Row(isFirst ? parent[node] : tree.NodeCount));
                if (!isFirst)
                {
                    TensorPrimitives.Add(Row(parent[node]), Row(tree.NodeCount), Row(parent[node]));
                }
            }
        }

        // The list holds states until the last child has read its parent's.
        foreach (var node in order)
        {
            var before = parent[node] < 0 ? InitialState : rungs[parent[node]];
            rungs[node] = Choose(node, startWeight[node], before, Row(node));
        }

        foreach (ref var state in rungs.AsSpan())
        {
            state = state < firstOn ? -1 : state < firstFree ? (state - firstOn) / stride : state - firstFree;
        }

        ArrayPool<double>.Shared.Return(values);

        Span<double> Row(int node) => values.AsSpan(node * stateCount, stateCount);
    }

    private static int WholeVectors(int count) => (((count - 1) / Vector<double>.Count) + 1) * Vector<double>.Count;

    private void StepBack(int node, double startWeight, ReadOnlySpan<double> after, Span<double> before)
    {
        costs.MoveTo(node);
        var off = unit.MustBeOn(tree.Depth[node]) ? Never : costs.Off;
        var start = BestStart(after).Cost;
        for (var k = 0; k <= cold; k += Vector<double>.Count)
        {
            var stay = new Vector<double>(after[(k + 1)..]) + new Vector<double>(off);
            var run = (new Vector<double>(startCosts, k) * startWeight) + new Vector<double>(start);
            var tooSoon = Vector.LessThan(Vector<double>.Indices, new Vector<double>(unit.MinDown - k));
            Vector.ConditionalSelect(tooSoon, stay, Vector.MinNative(stay, run)).CopyTo(before[k..]);
        }

        before[cold + 1] = before[cold];
        var (ofRung, running) = (costs.OfRung, costs.OfPhase[(int)Phase.Running]);
        ref readonly var older = ref after[firstOn + 1];
        for (var rung = 0; rung < ofRung.Length; rung++)
        {
            var (lowest, highest) = (ladder.Lowest[rung], ladder.Highest[rung]);
            var byAge = before.Slice(firstOn + (rung * stride), stride);
            var carried = new Vector<double>(running + costs.OfRunningFrom[rung]);
            for (var age = 0; age <= mature; age += Vector<double>.Count)
            {
                var best = new Vector<double>(Never);
                for (var next = lowest; next <= highest; next++)
                {
                    var later = Vector.LoadUnsafe(in older, (nuint)((next * stride) + age));
                    best = Vector.MinNative(best, later + new Vector<double>(ofRung[next]));
                }

                (best + carried).CopyTo(byAge[age..]);
            }

            var matured = double.MinNative(byAge[mature], BestStop(rung, after).Cost);
            byAge[mature - 1] = byAge[mature] = byAge[mature + 1] = matured;
            before[firstFree + rung] = double.MinNative(matured, off + costs.OfStop + after[1]);
        }
    }

    /// <summary>The best state after a node, from the state before it.</summary>
    private int Choose(int node, double startWeight, int state, ReadOnlySpan<double> after)
    {
        costs.MoveTo(node);
        var off = unit.MustBeOn(tree.Depth[node]) ? Never : costs.Off;
        if (state < firstOn)
        {
            var start = BestStart(after);
            var pays = start.Cost + (startWeight * startCosts[state]) < off + after[state + 1];
            return pays && state >= unit.MinDown ? start.State : Math.Min(state + 1, cold);
        }

        var (rung, age) = state < firstFree ? Math.DivRem(state - firstOn, stride) : (state - firstFree, mature);
        age = Math.Min(age + 1, mature);
        var best = Cheapest(after, firstOn + age, stride, ladder.Lowest[rung], ladder.Highest[rung], Phase.Running);
        best.Cost += costs.OfRunningFrom[rung];
        if (age == mature && BestStop(rung, after) is var stop && stop.Cost < best.Cost)
        {
            best = stop;
        }

        return state >= firstFree && off + costs.OfStop + after[1] < best.Cost ? 1 : best.State;
    }

    private (double Cost, int State) BestStart(ReadOnlySpan<double> after)
    {
        const Phase Brief = Phase.Starting | Phase.Stopping;
        var start = Cheapest(after, firstOn + 1, stride, 0, ladder.Cap[(int)Phase.Starting], Phase.Starting);
        return mature == 1 && Cheapest(after, firstFree, 1, 0, ladder.Cap[(int)Brief], Brief) is var brief
            && brief.Cost < start.Cost ? brief : start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Cost, int State) BestStop(int rung, ReadOnlySpan<double> after)
    {
        var highest = Math.Min(ladder.Highest[rung], ladder.Cap[(int)Phase.Stopping]);
        var (cost, state) = Cheapest(after, firstFree, 1, ladder.Lowest[rung], highest, Phase.Stopping);
        return (cost + costs.OfStoppingFrom[rung], state);
    }

    /// <summary>The best of the rungs from lowest to highest, whose states are first + rung * step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Cost, int State) Cheapest(
        ReadOnlySpan<double> after, int first, int step, int lowest, int highest, Phase phase)
    {
        var (least, best, ofRung) = (Never, 0, costs.OfRung);
        for (var rung = lowest; rung <= highest; rung++)
        {
            var cost = ofRung[rung] + after[first + (rung * step)];
            if (cost < least)
            {
                (least, best) = (cost, first + (rung * step));
            }
        }

        return (least + costs.OfPhase[(int)phase], best);
    }
}
