using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Runs a study's methods one after the other, checks their plans, and reports the progress.</summary>
internal sealed class MethodRunner : IProgress<Progress>
{
    private readonly ChanceModel model;
    private readonly IKnowledge knowledge;
    private readonly IProgress<Progress> listener;
    private readonly CancellationToken cancellation;
    private readonly ProgressTracker tracker;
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

    /// <returns>The plan of the study's own method, then those to compare.</returns>
    public async Task<OrderedDictionary<ChanceMethod, ChancePlan>> SolveAllAsync()
    {
        var own = model.Options.Method;
        var others = model.Options.Compare.Except([own]).ToList();
        tracker.Begin("Searching for the best plan", until: others.Count == 0 ? 0.9 : 0.6, expectedIterations: 30);
        var plan = await SolveAsync(own, new Effort(model.Options.TimeLimitSeconds, Step, cancellation));
        var plans = new OrderedDictionary<ChanceMethod, ChancePlan> { [own] = plan };
        foreach (var (i, method) in others.Index())
        {
            tracker.Begin("Solving by other methods", until: 0.6 + (0.3 * (i + 1) / others.Count), 10);
            plans[method] = await CompareAsync(method);
        }

        if (plan.Values is { } values)
        {
            var reliabilities = plan.Reliabilities ?? await knowledge.MeasureAsync(values, cancellation);
            plans[own] = plan with { Reliabilities = reliabilities };
        }
        else if (plan is { Termination: Termination.Infeasible, Reachable: null }
            && own != ChanceMethod.MaxReliability && knowledge.Methods.Contains(ChanceMethod.MaxReliability))
        {
            var safest = plans.GetValueOrDefault(ChanceMethod.MaxReliability)
                ?? await CompareAsync(ChanceMethod.MaxReliability);
            plans[own] = plan with { Reachable = safest.Reachable };
        }

        return plans;
    }

    /// <returns>The simulation of each method that has a plan.</returns>
    /// <exception cref="SolverException">A plan breaks a row, or a promise that its method guarantees.</exception>
    public Dictionary<ChanceMethod, ConstraintCheck[]> Check(OrderedDictionary<ChanceMethod, ChancePlan> plans)
    {
        tracker.Begin("Checking against simulated outcomes", until: 1);
        var found = plans.Where(entry => entry.Value.Values is not null).ToList();
        var values = found.ConvertAll(entry => entry.Value.Values!);
        values.ForEach(plan => ChanceAudit.CheckRows(model.Study, plan));
        var checks = found.Zip(new Simulation(model.Study, knowledge.Draw).Run(values, cancellation))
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
            value.Bound = model.Sign * bestBound;
        }

        listener.Report(value);
    }

    private void Step(double cost, double bound)
    {
        bestBound = Math.Max(bestBound, bound);
        tracker.Step(double.IsFinite(cost) ? model.Sign * cost : null);
    }

    private async Task<ChancePlan> SolveAsync(ChanceMethod method, Effort effort) =>
        method == ChanceMethod.ExpectedValue
        ? ExpectedValueMethod.Solve(model, knowledge.Mean, effort)
        : await knowledge.SolveAsync(method, effort);

    // A method that ignores some of the risk can be unbounded where the study's own is not.
    private async Task<ChancePlan> CompareAsync(ChanceMethod method)
    {
        try
        {
            return await SolveAsync(method, NewEffort());
        }
        catch (InvalidInputException refusal)
        {
            return new ChancePlan(method.JsonName(), Termination.Unspecified) { Remark = refusal.Message };
        }
    }
}
