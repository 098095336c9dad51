using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using static EnergyMesh.Planning.Tests.Chance.Models;

namespace EnergyMesh.Planning.Tests.Chance;

/// <summary>A search that is cut short returns the plan of a safe method.</summary>
public sealed class SafeStartTests(PlanningHost host)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(ChanceMethod.Hyperplanes)]
    [InlineData(ChanceMethod.Sqp)]
    [InlineData(ChanceMethod.MaxReliability)]
    [InlineData(ChanceMethod.Scenarios)]
    public async Task A_search_without_time_returns_the_plan_of_Bonferroni(ChanceMethod method)
    {
        var study = Cover(0.8, 0.5, 1, 2);
        if (method == ChanceMethod.Scenarios)
        {
            var outcomes = Enumerable.Range(0, 20).Select(s => new DataScenario { Values = { s, s * 7 % 20 } });
            study.Uncertainty.Scenarios = new() { Scenarios = { outcomes } };
        }

        var model = new ChanceModel(ChanceDefaults.Apply(study, new Report()));
        IKnowledge knowledge = method == ChanceMethod.Scenarios
            ? new ScenarioKnowledge(model, Cancellation)
            : new GaussianKnowledge(model, host, Cancellation);
        Assert.Contains(ChanceMethod.Bonferroni, knowledge.SafeMethodsFor(method));
        var safe = await knowledge.SolveAsync(ChanceMethod.Bonferroni, null, new(600, (_, _) => { }, Cancellation));

        var plan = await new SafeStart(model, knowledge, safe).SolveAsync(method, new(0, (_, _) => { }, Cancellation));

        // Each row may fail one time in ten.
        var each = method == ChanceMethod.Scenarios ? 17 : 5 + Quantile(0.9);
        Assert.Equal(3 * each, model.Cost(plan.Values), 1e-6);
        Assert.Equal((Termination.LimitReached, true), (plan.Termination, plan.GuaranteesReliability));
        Assert.Contains(plan.Warnings, warning => warning.Contains("no better plan than its start"));
    }

    // With one quantity behind all rows, the ellipsoid is an interval that leaves a risk of 5% at each end.
    [Theory]
    [InlineData(ChanceMethod.Hyperplanes, 0.5, 0.98)]
    [InlineData(ChanceMethod.Sqp, 0.5, 0.98)]
    [InlineData(ChanceMethod.Hyperplanes, 1, 0.95)]
    public async Task A_search_that_fails_returns_the_cheapest_safe_plan_and_says_why(
        ChanceMethod method, double correlation, double level)
    {
        var study = Cover(0.9, correlation, 1, 1, 1, 1, 1).By(method);

        var result = await new ChancePlanner(new WithoutGradients(host))
            .PlanAsync(study, new Progress<Progress>(), Cancellation);

        Assert.Equal(5 * (5 + Quantile(level)), result.Objective, 1e-6);
        Assert.Equal(Termination.LimitReached, result.Report.Termination);
        Assert.Contains("No gradient.", result.Report.Warnings);
    }

    private sealed class WithoutGradients(IProbabilityCalculator calculator) : IProbabilityCalculator
    {
        public Task<RectangleProbabilityResult> ComputeAsync(
            RectangleProbabilityStudy study, CancellationToken cancellation) =>
            study.Gradient ? throw new SolverException("No gradient.") : calculator.ComputeAsync(study, cancellation);
    }
}
