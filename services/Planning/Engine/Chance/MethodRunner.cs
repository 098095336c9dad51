using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Runs a study's methods one after the other, checks their plans, and reports the progress.</summary>
internal sealed class MethodRunner : IProgress<Progress>
{
    // A search has the time that its safe start leaves, but at least this share of the limit.
    private const double SearchShare = 0.5;

    private readonly ChanceModel model;
    private readonly IKnowledge knowledge;
    private readonly IProgress<Progress> listener;
    private readonly CancellationToken cancellation;
    private readonly ProgressTracker tracker;
    private readonly Dictionary<ChanceMethod, ChancePlan> safePlans = [];
    private double bestBound = double.NegativeInfinity;

    public MethodRunner(
        ChanceModel model, IKnowledge knowledge, IProgress<Progress> listener, CancellationToken cancellation)
    {
        (this.model, this.knowledge, this.listener, this.cancellation) = (model, knowledge, listener, cancellation);
        tracker = new ProgressTracker(this) { Minimizes = !model.Study.Maximise };
    }

    public int IterationCount => tracker.IterationCount;

    /// <summary>The full time limit, for work whose costs and bounds are not those of the study's plan.</summary>
    public Effort NewEffort() => new(model.Options.TimeLimitSeconds, (_, _) => tracker.Step(null), cancellation);

    /// <param name="knowledgeOf">Gives the methods for a part of the model.</param>
    /// <returns>The plan of the study's own method, then those to compare.</returns>
    public async Task<OrderedDictionary<ChanceMethod, ChancePlan>> SolveAllAsync(
        Func<ChanceModel, IKnowledge> knowledgeOf)
    {
        var own = model.Options.Method;
        var others = model.Options.Compare.Except([own]).ToList();
        tracker.Begin("Searching for the best plan", until: others.Count == 0 ? 0.9 : 0.6, expectedIterations: 30);
        var plan = await PlanAsync(own, new Effort(model.Options.TimeLimitSeconds, Step, cancellation));
        var plans = new OrderedDictionary<ChanceMethod, ChancePlan> { [own] = plan };
        foreach (var (i, method) in others.Index())
        {
            tracker.Begin("Solving by other methods", until: 0.6 + (0.3 * (i + 1) / others.Count), 10);
            plans[method] = await TryAsync(method, PlanAsync(method, NewEffort()));
        }

        if (plan.Values is { } values)
        {
            var reliabilities = plan.Reliabilities ?? await knowledge.MeasureAsync(values, cancellation);
            plans[own] = plan with { Reliabilities = reliabilities };
        }
        else if (plan.Termination == Termination.Infeasible)
        {
            var safest = plans.GetValueOrDefault(ChanceMethod.MaxReliability);
            var reachable = plan.Reachable
                ?? (safest ?? await TryAsync(knowledge, ChanceMethod.MaxReliability, NewEffort())).Reachable;
            plans[own] = plan with { Reachable = await BlameAsync(reachable, knowledgeOf) };
        }

        return plans;
    }

    /// <returns>The simulation of each method that has a plan.</returns>
    /// <exception cref="SolverException">A plan breaks a row, or a promise that its method guarantees.</exception>
    public Dictionary<ChanceMethod, ConstraintCheck[]> Check(OrderedDictionary<ChanceMethod, ChancePlan> plans)
    {
        tracker.Begin("Checking against simulated outcomes", until: 1);
        var found = plans.Where(entry => entry.Value.Values is not null).ToList();
        var values = found.ConvertAll(entry => model.Units.Restore(entry.Value.Values!));
        values.ForEach(plan => ChanceAudit.CheckRows(model.Study, plan, model.Units.Variables));
        var simulation = new Simulation(model.Study, model.Units.Variables, knowledge.Draw);
        var checks = found.Zip(simulation.Run(values, cancellation))
            .ToDictionary(pair => pair.First.Key, pair => pair.Second);
        foreach (var (method, _) in found.Where(entry => entry.Value.GuaranteesReliability))
        {
            ChanceAudit.CheckPromises(model.Study, checks[method]);
        }

        return checks;
    }

    void IProgress<Progress>.Report(Progress value)
    {
        if (double.IsFinite(bestBound))
        {
            value.Bound = model.Objective(bestBound);
        }

        listener.Report(value);
    }

    private void Step(double cost, double bound)
    {
        bestBound = Math.Max(bestBound, bound);
        tracker.Step(double.IsFinite(cost) ? model.Objective(cost) : null);
    }

    /// <summary>
    /// The most reliable plan lowers all promises together, also those that are not at fault. If one is out of reach
    /// even alone, only that one is lowered.
    /// </summary>
    private async Task<double[]?> BlameAsync(double[]? together, Func<ChanceModel, IKnowledge> knowledgeOf)
    {
        var effort = NewEffort();
        for (var k = 0; together is { Length: > 1 } && k < together.Length && !effort.IsSpent; k++)
        {
            var asked = model.Promises[k].Reliability;
            if (together[k] < asked && await HighestAsync(knowledgeOf(model.Only(k))) is [var alone] && alone < asked)
            {
                return [.. model.Promises.Select((promise, i) => i == k ? alone : promise.Reliability)];
            }
        }

        return together;

        // Null if the promise can be kept.
        async Task<double[]?> HighestAsync(IKnowledge part) =>
            await TryAsync(part, part.Methods[0], effort) is { Termination: Termination.Infeasible } plan
            ? plan.Reachable ?? (await TryAsync(part, ChanceMethod.MaxReliability, effort)).Reachable
            : null;
    }

    /// <summary>A method's plan, which is no worse than a safe method's and has no needless waste.</summary>
    private async Task<ChancePlan> PlanAsync(ChanceMethod method, Effort effort)
    {
        if (!safePlans.TryGetValue(method, out var plan))
        {
            var safe = await SafePlanAsync(method);
            effort = effort.WithAtLeast(SearchShare);
            plan = safe is null
                ? await SolveAsync(knowledge, method, effort)
                : await new SafeStart(model, knowledge, safe).SolveAsync(method, effort);
        }

        return plan.Values is { } values && model.HasWaste(values)
            ? await knowledge.ReduceWasteAsync(method, plan, effort)
            : plan;
    }

    /// <summary>The cheapest plan of the safe methods. Each has the full time, as if it had been asked for.</summary>
    private async Task<ChancePlan?> SafePlanAsync(ChanceMethod method)
    {
        var safeMethods = knowledge.SafeMethodsFor(method);
        foreach (var safe in safeMethods.Where(safe => !safePlans.ContainsKey(safe)))
        {
            try
            {
                safePlans[safe] = await TryAsync(knowledge, safe, NewEffort());
            }
            catch (SolverException failure)
            {
                // The search may succeed without it.
                safePlans[safe] = new ChancePlan(safe.JsonName(), Termination.Unspecified) { Remark = failure.Message };
            }
        }

        return safeMethods.Select(safe => safePlans[safe]).Where(plan => plan.Values is not null)
            .MinBy(plan => model.Cost(plan.Values));
    }

    private async Task<ChancePlan> SolveAsync(IKnowledge known, ChanceMethod method, Effort effort) =>
        method == ChanceMethod.ExpectedValue
        ? ExpectedValueMethod.Solve(model, known.Mean, effort)
        : await known.SolveAsync(method, safe: null, effort);

    private Task<ChancePlan> TryAsync(IKnowledge known, ChanceMethod method, Effort effort) =>
        TryAsync(method, SolveAsync(known, method, effort));

    // A method that ignores some of the risk can be unbounded where the study's own is not.
    private static async Task<ChancePlan> TryAsync(ChanceMethod method, Task<ChancePlan> solving)
    {
        try
        {
            return await solving;
        }
        catch (InvalidInputException refusal)
        {
            return new ChancePlan(method.JsonName(), Termination.Unspecified) { Remark = refusal.Message };
        }
    }
}
