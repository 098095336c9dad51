using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// SQP for any Gaussian model. It starts from a safe plan, and from plans with smaller margins where those choose
/// other binaries. The individual constraints give its bound.
/// </summary>
internal sealed class SqpMethod(
    LiftedModel lifted, GaussianQuantities quantities, IProbabilityCalculator calculator, Gauge gauge, Effort effort)
{
    private const string Name = "Sequential quadratic programming";
    private const double Far = 1e6;

    // A relaxation with binaries can be hard, and gives only the bound. It may take this share of the time.
    private const double RelaxationShare = 0.25;

    // The margins between the individual ones and Bonferroni's are halved this often, in search of other binaries.
    private const int MaxBisections = 3;

    private readonly SqpSearch search = new(lifted, calculator, gauge, effort);
    private readonly MarginProgram margins = new(lifted.Model, quantities);

    private ChanceModel Model => lifted.Model;

    private bool IsConvex => Model.Binaries.Length == 0 && Model.Promises.All(promise => promise.IsConvex);

    /// <param name="safe">A plan that keeps the promises, if one is known.</param>
    public async Task<ChancePlan> CheapestAsync(double[]? safe)
    {
        var relaxed = margins.Relax(lifted.Targets, effort.WithoutCosts(RelaxationShare));
        effort.Step(safe is null ? double.PositiveInfinity : Model.Cost(safe), relaxed.Bound);
        var isEmpty = relaxed.Status == MasterStatus.Infeasible;
        var best = isEmpty ? null : await BestAsync(Starts(safe, relaxed.Point), relaxed.Bound);
        if (best is null && safe is null && !effort.IsSpent)
        {
            var safest = await SafestAsync();
            if (safest is not { GuaranteesReliability: true, Values: { } start })
            {
                return Unreachable(safest, isProven: isEmpty);
            }

            best = await BestAsync([start], relaxed.Bound);
        }

        var plan = Conclude(best, IsConvex) with { GuaranteesReliability = true, Bound = relaxed.Bound };
        if (best is null)
        {
            return plan;
        }

        if (relaxed.Ray is not null && !best.Converged)
        {
            await RefuseIfUnboundedAsync(best.Values, relaxed);
            return plan with { Remark = "Nothing was found that bounds the objective, so the model may be unbounded." };
        }

        if (!Model.HasRandomMatrix)
        {
            using var hyperplanes = new HyperplaneMethod(lifted, gauge, effort);
            var error = best.Readings.Max(reading => reading.Value - reading.Low);
            var bound = await hyperplanes.BoundAsync(best.Values, Math.Clamp(error, 1e-7, 0.01), maxSteps: 0);
            plan = plan with { Bound = Math.Max(plan.Bound, bound) };
        }

        var isClosed = ChanceModel.Gap(Model.Cost(best.Values), plan.Bound) <= Model.Options.RelativeGap;
        return isClosed ? plan with { Termination = Termination.Optimal, Remark = "" } : plan;
    }

    public async Task<ChancePlan> SafestAsync()
    {
        if (RoomiestPlan() is not { } start)
        {
            return effort.IsSpent
                ? new ChancePlan(Name, Termination.LimitReached)
                : new ChancePlan(Name, Termination.Infeasible) { Reachable = new double[Model.Promises.Length] };
        }

        var best = await search.ImproveAsync(Goal.Risk, start) ?? await search.MeasureAsync(start);

        // The reliability of a random matrix can be flat along every ray, and jump where its variables are 0.
        return Conclude(best, IsConvex && !Model.HasRandomMatrix).AsSafest(Model);
    }

    /// <summary>The ray of the relaxation is the model's too if the promises still hold very far along it.</summary>
    private async Task RefuseIfUnboundedAsync(double[] plan, MasterSolution relaxed)
    {
        var ray = relaxed.Ray![..plan.Length];
        var length = Far * (1 + plan.Max(Math.Abs)) / ray.Max(Math.Abs);
        var distant = await search.MeasureAsync([.. plan.Zip(ray, (value, move) => value + (length * move))]);
        if (Enumerable.Range(0, Model.Promises.Length).All(Holds))
        {
            relaxed.Bounded(Model);
        }

        // One that the ray leaves alone was confirmed at the plan, and a new sample could only cast doubt on it.
        bool Holds(int k) => distant.Readings[k].Low >= lifted.Targets[k]
            || Model.Promises[k].Rows.SelectMany(row => row.Variables()).All(j => ray[j] == 0);
    }

    private ChancePlan Unreachable(ChancePlan safest, bool isProven) =>
        new(Name, effort.IsSpent && !isProven ? Termination.LimitReached : Termination.Infeasible)
        {
            GuaranteesReliability = true,
            Reachable = safest.Reachable?.Select(reached => reached - (1e-3 * reached * (1 - reached))).ToArray(),
            Remark = isProven || IsConvex ? "" : "The search is local, so a more reliable plan may exist.",
        };

    private static ChancePlan Conclude(MeasuredPlan? best, bool isConvex) => new(
        Name,
        best is not { Converged: true } ? Termination.LimitReached
            : isConvex ? Termination.Optimal
            : Termination.LocallyOptimal,
        best?.Values)
    {
        Reliabilities = best?.Readings.Select(reading => reading.Reliability).ToArray(),
        Remark = !isConvex && best is { Converged: true }
            ? "The problem is not convex, so this is a local optimum."
            : "",
    };

    /// <summary>One start for each choice of the binaries that some margin makes.</summary>
    /// <param name="safe">The plan of the widest margins, if they leave one.</param>
    /// <param name="relaxed">That of the narrowest.</param>
    private IEnumerable<double[]> Starts(double[]? safe, double[]? relaxed)
    {
        // Where the widest margins leave no plan, that may be because they are unbounded, which refuses the model.
        safe ??= ValuesOf(Restrict(caution: 1).Bounded(Model));
        var bold = relaxed is null ? null : Model.Values(relaxed);
        var starts = Between(0, bold, 1, safe, MaxBisections).Prepend(safe).Append(bold);
        return starts.OfType<double[]>().DistinctBy(BinariesOf).Take(Model.Binaries.Length == 0 ? 1 : int.MaxValue);
    }

    /// <summary>The plans of margins between two cautions. If the ends agree on the binaries, so will those.</summary>
    private IEnumerable<double[]?> Between(double low, double[]? atLow, double high, double[]? atHigh, int depth)
    {
        if (depth == 0 || (atLow is not null && atHigh is not null && BinariesOf(atLow) == BinariesOf(atHigh)))
        {
            yield break;
        }

        var middle = (low + high) / 2;
        var plan = ValuesOf(Restrict(middle));
        var bolder = Between(low, atLow, middle, plan, depth - 1);
        var safer = plan is null ? [] : Between(middle, plan, high, atHigh, depth - 1);
        foreach (var start in bolder.Concat(safer).Prepend(plan))
        {
            yield return start;
        }
    }

    /// <param name="caution">The share of the way from the individual margin to Bonferroni's.</param>
    private MasterSolution Restrict(double caution) => margins.Restrict(
        Array.ConvertAll(Model.Promises, one => double.Lerp(Margins.Individual(one), Margins.Bonferroni(one), caution)),
        effort);

    private double[]? ValuesOf(MasterSolution solution) => solution.Point is { } point ? Model.Values(point) : null;

    private string BinariesOf(double[] plan) => string.Concat(Model.Binaries.Select(j => plan[j]));

    private async Task<MeasuredPlan?> BestAsync(IEnumerable<double[]> starts, double bound)
    {
        var (best, least) = (default(MeasuredPlan), double.PositiveInfinity);
        foreach (var start in starts)
        {
            var found = await search.ImproveAsync(Goal.Cost, start) ?? await search.MeasureAsync(start);
            if (found.Surplus(lifted) >= 0 && Model.Cost(found.Values) < least)
            {
                (best, least) = (found, Model.Cost(found.Values));
            }

            effort.Step(least, bound);
            if (effort.IsSpent || ChanceModel.Gap(least, bound) <= Model.Options.RelativeGap)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Keeps the rows' means as far from their limits as it can, in the last plan's deviations.</summary>
    private double[]? RoomiestPlan()
    {
        double[]? plan = null;
        for (var round = 0; round < 2; round++)
        {
            using var master = lifted.NewMaster(lifted.Region.RowCount, Model.Binaries.Length > 0);
            var before = plan ?? Array.ConvertAll(Model.Bounds, bounds => bounds.Clamp(1));
            foreach (var (promise, target) in Model.Promises.Zip(lifted.Targets).Where(p => p.First.HasRandomMatrix))
            {
                var rows = new StandardRows(promise, quantities, before, effort.Cancellation);
                foreach (var (position, limits) in rows.Positions.Zip(rows.Limits))
                {
                    var (lower, upper) = limits.From(position.Constant);
                    master.AddRow(Limits.AtLeast(lower + target), [.. position.Terms, new(lifted.Surplus, -1)]);
                    master.AddRow(Limits.AtMost(upper - target), [.. position.Terms, new(lifted.Surplus, 1)]);
                }
            }

            master.Minimise(new Term(lifted.Surplus, -1));
            plan = master.Solve(effort).Point is { } point ? Model.Values(point) : plan;
        }

        return plan;
    }
}
