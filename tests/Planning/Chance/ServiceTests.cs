using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using static EnergyMesh.Planning.Tests.Chance.Models;

namespace EnergyMesh.Planning.Tests.Chance;

public sealed class ServiceTests(PlanningHost host)
{
    private static readonly Dictionary<string, Action<ChanceConstrainedStudy>> Faults = new()
    {
        ["variables has 0 variables"] = study => study.Variables.Clear(),
        ["variables[1].name is \"x0\", like an earlier one"] = study => study.Variables[1].Name = "x0",
        ["variables[0].cost is NaN"] = study => study.Variables[0].Cost = double.NaN,
        ["variables[0].upper is -1; it must be at least lower"] = study => study.Variables[0].Upper = -1,
        ["variables[0].upper is 2; for a binary"] =
            study => (study.Variables[0].Binary, study.Variables[0].Upper) = (true, 2),
        ["constraints[0].terms[0].variable is \"xx1\", which is no variable. Did you mean x1?"] =
            study => study.Constraints.Add(AtMost(1, new LinearTerm { Variable = "xx1" })),
        ["constraints[0].terms[0].random is set"] = study => study.Constraints.Add(AtMost(1, Q(0))),
        ["constraints[0].terms[0] names nothing"] = study => study.Constraints.Add(AtMost(1, new LinearTerm())),
        ["chanceConstraints has 2,002 rows"] =
            study => study.ChanceConstraints[0].Rows.Add(Enumerable.Repeat(AtMost(1, Q(0)), 2000)),
        ["chanceConstraints[0].reliability is 1"] = study => study.ChanceConstraints[0].Reliability = 1,
        ["chanceConstraints[0].rows[0] has no limit"] = study => study.ChanceConstraints[0].Rows[0].ClearLower(),
        ["chanceConstraints[0].rows[0].upper equals lower"] = study => study.ChanceConstraints[0].Rows[0].Upper = 0,
        ["chanceConstraints[0].rows[1].terms[1].random is \"q7\", which is no random quantity"] =
            study => study.ChanceConstraints[0].Rows[1].Terms[1].Random = "q7",
        ["chanceConstraints[0].rows has 202 rows"] =
            study => study.ChanceConstraints[0].Rows.Add(Enumerable.Repeat(AtMost(1, QX(0, 0)), 200)),
        ["uncertainty must have names"] = study => study.Uncertainty = null,
        ["uncertainty.gaussian.mean has length 3"] = study => study.Uncertainty.Gaussian.Mean.Add(1),
        ["uncertainty.gaussian.dense.values[2] is 0.5; by symmetry"] =
            study => study.Uncertainty.Gaussian.Dense.Values[1] = 0,
        ["uncertainty.gaussian.dense.values is not positive"] =
            study => study.Uncertainty.Gaussian.Dense.Values[0] = 0.2,
        ["uncertainty.gaussian.autoregressive.correlation is missing"] =
            study => study.Uncertainty.Gaussian.Autoregressive = new() { StandardDeviation = 1 },
        ["options.relativeGap is 0"] = study => study.Options.RelativeGap = 0,
        ["options.compare[0] is CHANCE_METHOD_HOEFFDING"] = study => study.Options.Compare.Add(ChanceMethod.Hoeffding),
        ["options.method is 99"] = study => study.Options.Method = (ChanceMethod)99,
        ["variables[1].upper is infinite, and the model is unbounded"] = study => study.Variables[1].Cost = -1,
        ["variables[2].lower is infinite, and the model is unbounded"] = study =>
        {
            study.Options.Method = ChanceMethod.Sqp;
            study.Variables.Add(new DecisionVariable { Name = "short", Cost = 1, Lower = double.NegativeInfinity });
        },
        ["variables[2].upper is infinite, and the model is unbounded"] = study =>
        {
            // However large the stake, it pays in 46% of the outcomes.
            study.Variables.Add(new DecisionVariable { Name = "x2", Cost = -1 });
            var stake = AtLeast(-1, QX(0, 2), X(2, -5.1));
            study.ChanceConstraints.Add(new ChanceConstraint { Reliability = 0.3, Rows = { stake } });
        },
        ["variables[0].upper is infinite, and the model is unbounded"] = study =>
        {
            study.Variables[0].Cost = -1;
            study.Variables.Add(new DecisionVariable { Name = "choice", Binary = true });
        },
    };

    public static TheoryData<string> Refusals => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Refusals))]
    public async Task Bad_input_is_refused_by_its_field(string message)
    {
        var study = Cover(0.9, 0.5, 1, 1);
        Faults[message](study);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));

        Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
        Assert.StartsWith(message, refusal.Status.Detail);
    }

    [Fact]
    public async Task Certain_rows_in_conflict_are_named()
    {
        var study = Cover(0.9, 0.5, 1, 1);
        study.Variables[1].Upper = 8;
        study.Constraints.Add(
        [
            new LinearRow(AtMost(9, X(0))) { Name = "permit" }, AtLeast(1, X(1)),
            new LinearRow(AtLeast(20, X(0), X(1))) { Name = "contract" }, AtMost(50, X(0), X(1)),
        ]);

        var report = (await host.PlanAsync(study)).Report;

        Assert.Equal(new() { Field = "constraints[2].lower", Required = 20, Reachable = 17 }, report.Infeasibility);
        Assert.Equal(
            "The row \"contract\" must be at least 20, but the variables' limits, together with \"permit\", allow at "
                + "most 17.",
            report.Detail);
    }

    [Fact]
    public async Task The_same_study_gives_the_same_result_and_its_bounds_only_close()
    {
        var study = Cover(0.9, 0.5, 1, 2, 3, 4, 5, 6);
        var progress = new List<Progress>();

        var (first, second) = (await host.PlanAsync(study, progress), await host.PlanAsync(study));

        second.Report.Seconds = first.Report.Seconds;
        Assert.Equal(first, second);
        Assert.Equal(first.History.OrderBy(step => step.Bound), first.History);
        Assert.Equal(first.History.OrderByDescending(step => step.Objective), first.History);
        Assert.Equal(first.Objective, first.History[^1].Objective, 1e-6);
        Assert.Equal(first.Bound, first.History[^1].Bound);
        Assert.All(progress.Where(step => step.HasBound), step => Assert.InRange(step.Bound, 0, first.Bound));
    }

    [Fact]
    public async Task A_chain_gives_the_plan_of_its_dense_matrix()
    {
        var (dense, chain) = (Cover(0.9, 0.7, 1, 3), Cover(0.9, 0, 1, 3));
        chain.Uncertainty.Gaussian.Autoregressive = new() { StandardDeviation = 1, Correlation = 0.7 };

        Assert.Equal((await host.PlanAsync(dense)).Values, (await host.PlanAsync(chain)).Values);
    }

    [Fact]
    public async Task A_time_limit_before_any_plan_is_not_called_infeasible()
    {
        var study = Cover(0.9, 0.5, 1, 1);
        study.Options.TimeLimitSeconds = 1e-9;

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.LimitReached, result.Report.Termination);
        Assert.Empty(result.Values);
    }

    [Fact]
    public async Task Cancelling_stops_a_MILP_that_would_take_days()
    {
        // A market split problem (Cornuéjols and Dawande).
        var random = new Random(1);
        var study = Cover(0.9, 0, 1);
        study.Variables.Add(
            Enumerable.Range(1, 60).Select(j => new DecisionVariable { Name = $"x{j}", Binary = true }));
        for (var i = 0; i < 7; i++)
        {
            var terms = Enumerable.Range(1, 60).Select(j => X(j, random.Next(100))).ToList();
            var half = Math.Floor(terms.Sum(term => term.Coefficient) / 2);
            study.Constraints.Add(new LinearRow(AtLeast(half, terms)) { Upper = half });
        }

        using var cancel = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        var solving = Task.Run(() => new ChancePlanner(host).PlanAsync(study, new Progress<Progress>(), cancel.Token));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => solving.WaitAsync(TimeSpan.FromSeconds(60), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_simulation_stops_a_plan_whose_probabilities_were_wrong()
    {
        var planner = new ChancePlanner(new HopefulCalculator(host));

        var failure = await Assert.ThrowsAsync<SolverException>(() => planner.PlanAsync(
            Cover(0.9, 0.5, 1, 1, 1), new Progress<Progress>(), TestContext.Current.CancellationToken));

        Assert.Contains("chanceConstraints[0] holds in a share of only", failure.Message);
    }

    [Theory]
    [InlineData(-0.1, 5, "variables[0] is -0.1")]
    [InlineData(6, 6.001, "constraints[0] comes to")]
    public void The_audit_stops_a_plan_that_breaks_a_limit(double first, double second, string fault)
    {
        var study = Cover(0.9, 0.5, 1, 1);
        study.Constraints.Add(AtMost(12, X(0), X(1)));

        var failure = Assert.Throws<SolverException>(() => ChanceAudit.CheckRows(study, [first, second], [1, 1]));

        Assert.Contains(fault, failure.Message);
    }

    private sealed class HopefulCalculator(IProbabilityCalculator honest) : IProbabilityCalculator
    {
        public Task<RectangleProbabilityResult> ComputeAsync(
            RectangleProbabilityStudy study, CancellationToken cancellation)
        {
            study.Lower[0] -= 0.5;
            return honest.ComputeAsync(study, cancellation);
        }
    }
}
