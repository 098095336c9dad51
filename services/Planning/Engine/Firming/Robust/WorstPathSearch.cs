using System.Numerics.Tensors;
using EnergyMesh.Firming;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>A path, the worth of a stored kWh in each of its periods, and an engagement's profit on it.</summary>
internal sealed record WorstCase(double[] PathKw, double[] Worths, double Profit);

/// <summary>
/// Solves subproblem (17) exactly. With a worth λₜ on each period's balance, and charges counted from the least, the
/// profit on a path is by duality the least over λ of
/// <code>λ₁·initial + Σ stageₜ(λₜ) + Σ room·max(0, λₜ₊₁ - λₜ) - λ_T·final.</code>
/// Some best λ takes only values at which a stage has a kink. The worst case is therefore a shortest path over
/// (period, budget used, worth).
/// </summary>
internal sealed class WorstPathSearch
{
    private readonly Store store;
    private readonly UncertaintySet set;
    private readonly StageValue[] usual;
    private readonly StageValue[] low;
    private readonly double[] worths;
    private readonly int budget;

    // For each number of low periods allowed so far, and each worth: the least sum, and in each period how it arose.
    private readonly double[] sums;
    private readonly Step[] steps;

    private WorstPathSearch(FirmingDay day, UncertaintySet set, double[] engagementKw)
    {
        (store, this.set) = (day.Store, set);
        usual = [.. set.MedianKw.Select((kw, t) => new StageValue(day, t, engagementKw[t], kw))];
        low = [.. set.LowKw.Select((kw, t) => IsUncertain(t) ? new StageValue(day, t, engagementKw[t], kw) : usual[t])];
        worths = Kinks([.. usual, .. low]);
        budget = Math.Min(set.Budget, set.UncertainPeriods.Count());
        sums = new double[(budget + 1) * worths.Length];
        steps = new Step[day.PeriodCount * sums.Length];
    }

    [Flags]
    private enum Step : byte
    {
        None = 0,
        Low = 1,
        FromLowerWorth = 2,
        FromHigherWorth = 4,
    }

    /// <summary>Every path of the set must be able to reach the day's final charge.</summary>
    public static WorstCase Find(FirmingDay day, UncertaintySet set, double[] engagementKw)
    {
        var search = new WorstPathSearch(day, set, engagementKw);
        search.AddCharge(day.Store.InitialKwh, sign: 1);
        for (var t = 0; t < day.PeriodCount; t++)
        {
            search.ChangeWorth(t);
            search.AddStage(t);
        }

        search.AddCharge(day.Store.FinalKwh, sign: -1);
        return search.TraceBack();
    }

    /// <summary>A limit on the size of the search: each price brings at most six kinks.</summary>
    public static double MostStates(int periodCount, int budget, int priceCount) =>
        periodCount * (Math.Min(budget, periodCount) + 1.0) * ((6 * priceCount) + 2);

    private static double[] Kinks(StageValue[] stages)
    {
        HashSet<double> kinks = [0];
        foreach (var stage in stages)
        {
            foreach (var piece in stage.Pieces)
            {
                kinks.Add(piece.Slope);
            }
        }

        return [.. kinks.Order()];
    }

    private bool IsUncertain(int t) => set.LowKw[t] < set.MedianKw[t];

    private Span<double> Sums(int used) => sums.AsSpan(used * worths.Length, worths.Length);

    private Span<Step> Steps(int t, int used) =>
        steps.AsSpan((t * sums.Length) + (used * worths.Length), worths.Length);

    private void AddCharge(double storedKwh, int sign)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += sign * worths[i % worths.Length] * (storedKwh - store.BandKwh.Lower);
        }
    }

    /// <summary>The worth falls for free and rises at the price of a full store, so two running minima do.</summary>
    private void ChangeWorth(int t)
    {
        var room = store.BandKwh.Upper - store.BandKwh.Lower;
        for (var used = 0; t > 0 && used <= budget; used++)
        {
            var sum = Sums(used);
            var step = Steps(t, used);
            for (var k = sum.Length - 2; k >= 0; k--)
            {
                if (sum[k + 1] < sum[k])
                {
                    (sum[k], step[k]) = (sum[k + 1], Step.FromHigherWorth);
                }
            }

            for (var k = 1; k < sum.Length; k++)
            {
                var risen = sum[k - 1] + (room * (worths[k] - worths[k - 1]));
                if (risen < sum[k])
                {
                    (sum[k], step[k]) = (risen, Step.FromLowerWorth);
                }
            }
        }
    }

    private void AddStage(int t)
    {
        var usualValues = Array.ConvertAll(worths, usual[t].At);
        var lowValues = IsUncertain(t) ? Array.ConvertAll(worths, low[t].At) : null;
        for (var used = budget; used >= 0; used--)
        {
            var sum = Sums(used);
            var fewer = Sums(Math.Max(0, used - 1));
            var step = Steps(t, used);
            for (var k = 0; k < sum.Length; k++)
            {
                sum[k] += usualValues[k];
                if (used > 0 && lowValues is not null && fewer[k] + lowValues[k] < sum[k])
                {
                    (sum[k], step[k]) = (fewer[k] + lowValues[k], step[k] | Step.Low);
                }
            }
        }
    }

    private WorstCase TraceBack()
    {
        var (used, k) = (budget, TensorPrimitives.IndexOfMin<double>(Sums(budget)));
        var worst = new WorstCase([.. set.MedianKw], new double[usual.Length], Sums(budget)[k]);
        for (var t = usual.Length - 1; t >= 0; t--)
        {
            worst.Worths[t] = worths[k];
            if (Steps(t, used)[k].HasFlag(Step.Low))
            {
                worst.PathKw[t] = set.LowKw[t];
                used--;
            }

            while ((Steps(t, used)[k] & ~Step.Low) is not Step.None and var change)
            {
                k += change == Step.FromHigherWorth ? 1 : -1;
            }
        }

        return worst;
    }
}
