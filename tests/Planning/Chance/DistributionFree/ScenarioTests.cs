using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using Grpc.Core;
using MathNet.Numerics;
using static EnergyMesh.Planning.Tests.DistributionFree.SmallModels;

namespace EnergyMesh.Planning.Tests.DistributionFree;

public class ScenarioTests(PlanningHost host)
{
    [Fact]
    public async Task Every_method_finds_the_best_of_all_vertices()
    {
        var feasibleCount = 0;
        for (var seed = 0; seed < 48; seed++)
        {
            var study = RandomStudy(seed);
            study.Options.Compare.Add([ChanceMethod.Individual, ChanceMethod.Bonferroni, ChanceMethod.MaxReliability]);
            var (rows, risk) = (study.ChanceConstraints[0].Rows, 1 - study.ChanceConstraints[0].Reliability + 1e-9);
            var plans = Vertices(study)
                .Select(x => (X: x, Joint: Risk(study, x, rows), Worst: rows.Max(row => Risk(study, x, [row]))))
                .ToList();
            var least = plans.Min(plan => plan.Joint);

            var result = await host.PlanAsync(study);

            AssertCheapest(study, plans.Where(plan => plan.Joint <= risk).Select(plan => plan.X), result.Comparison[0]);
            AssertCheapest(study, plans.Where(plan => plan.Worst <= risk).Select(plan => plan.X), result.Comparison[1]);
            AssertCheapest(
                study, plans.Where(plan => plan.Worst <= risk / 2).Select(plan => plan.X), result.Comparison[2]);
            var safest = plans.Where(plan => plan.Joint <= least + 1e-9 && least < 1 - 1e-9);
            AssertCheapest(study, safest.Select(plan => plan.X), result.Comparison[3]);
            Assert.Equal(1 - least, result.MaxReliability, 1e-9);
            if (result.Values.Count > 0)
            {
                feasibleCount++;
                Assert.Equal(1 - Risk(study, [.. result.Values], rows), result.Reliability, 1e-9);
                Assert.Equal(result.Reliability, result.SimulatedReliability, 0.05);
                Assert.Equal(result.Objective, result.Bound, 1e-4);
            }
        }

        Assert.InRange(feasibleCount, 16, 44);
    }

    [Theory]
    [InlineData(0.9, 90)]
    [InlineData(0.901, 91)]
    [InlineData(0.995, 100)]
    [InlineData(0.001, 1)]
    public async Task One_row_is_planned_for_its_quantile(double reliability, double load)
    {
        var loads = Sample(Enumerable.Range(1, 100).Select(value => new double[] { value }));

        var result = await host.PlanAsync(
            Study([new() { Cost = 1 }], reliability, [AtLeast(0, Term(1, x: 0), Term(-1, q: 0))], loads));

        Assert.Equal(load, result.Objective, 1e-9);
        Assert.Equal(load / 100, result.Reliability, 1e-12);
    }

    [Fact]
    public async Task Each_promise_has_its_own_failures()
    {
        var study = Study(
            [new() { Cost = 1 }, new() { Cost = 1 }],
            0.9,
            [AtLeast(0, Term(1, x: 0), Term(-1, q: 0))],
            Sample(Enumerable.Range(1, 10).Select(value => new double[] { value, 1.0 / value })));
        study.ChanceConstraints.Add(
            new ChanceConstraint { Reliability = 0.7, Rows = { AtLeast(1, Term(1, x: 1, q: 1)) } });

        var result = await host.PlanAsync(study);

        Assert.Equal([9, 7], result.Values.Select(value => Math.Round(value, 6)));
        Assert.Equal([0.9, 0.7], result.Checks.Select(check => check.Reliability));
    }

    [Fact]
    public async Task Variables_without_limits_are_taken_while_the_other_scenarios_bound_the_excess()
    {
        // The value at risk x1 of a stake x0 = 1, and a packing row on a variable without an upper limit.
        var study = Study(
            [new() { Lower = 1, Upper = 1 }, new() { Cost = -1, Lower = double.NegativeInfinity }, new() { Cost = -1 }],
            0.8,
            [AtLeast(0, Term(1, x: 0, q: 0), Term(-1, x: 1)), AtLeast(-8, Term(-1, x: 2, q: 1))],
            Sample(Enumerable.Range(1, 10).Select(value => new double[] { value - 6, 11 - value })));

        var result = await host.PlanAsync(study);

        Assert.Equal([1, -3, 1], result.Values.Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public async Task An_excess_without_a_bound_names_the_variable_to_limit_before_solving()
    {
        var study = Study([new() { Cost = 1 }], 0.5, [AtLeast(1, Term(1, x: 0, q: 0))], Sample([[1], [2], [3], [-1]]));
        using var call = host.Client.SolveChanceConstrained(
            new() { Study = study, ValidateOnly = true }, cancellationToken: TestContext.Current.CancellationToken);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext());

        Assert.StartsWith("variables[0].upper is infinite, so a row with \"x0\"", refusal.AsRefusal()!.Message);
    }

    [Fact]
    public async Task Too_many_scenarios_for_a_random_matrix_are_refused_with_the_most()
    {
        var row = AtLeast(1, Enumerable.Range(0, 20).Select(j => Term(1, x: j, q: 0)));
        var study = Study(
            Enumerable.Repeat(new DecisionVariable(), 20), 0.5, [row], Sample(Enumerable.Repeat<double[]>([1], 5001)));

        var refusal = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));

        Assert.EndsWith(
            "has 5,001 scenarios; for a model of this size the most is 5,000.", refusal.AsRefusal()!.Message);
    }

    // With independent uniform loads, a plan's true reliability is the product of its values.
    [Fact]
    public async Task The_warning_brackets_the_reliability_on_new_outcomes()
    {
        var trials = new List<(Optimism Said, double Truth)>();
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var study = Study(
                Enumerable.Repeat(new DecisionVariable { Cost = 1 }, 5),
                0.95,
                Enumerable.Range(0, 5).Select(j => AtLeast(0, Term(1, x: j), Term(-1, q: j))),
                Sample(Enumerable.Range(0, 100).Select(_ => Array.ConvertAll(new int[5], _ => random.NextDouble()))));

            var result = await host.PlanAsync(study);

            var model = new ChanceModel(study);
            var said = Optimism.Of(model, new ScenarioSample(model), [.. result.Values])[0];
            trials.Add((said, result.Values.Aggregate((product, value) => product * value)));
            Assert.Equal(said.Warning(100), Assert.Single(result.Report.Warnings));
        }

        Assert.All(trials, trial => Assert.InRange(trial.Said.AtLeast, 0.5, trial.Truth));
        Assert.All(trials, trial => Assert.Equal(91 / 101.0, trial.Said.Hoped, 1e-12));
        Assert.InRange(trials.Count(trial => trial.Truth < trial.Said.Hoped), 16, 30);
    }

    [Theory]
    [InlineData(100, 0, 0, 0)]
    [InlineData(200, 10, 5, 3)]
    [InlineData(5000, 250, 24, 0)]
    public void The_bound_holds_by_the_exact_binomial(int count, int failures, int support, int bits)
    {
        var risk = Optimism.RiskBound(count, failures, support, bits);

        var plans = SpecialFunctions.BinomialLn(count, support) + (bits * Math.Log(2));
        var chance = SpecialFunctions.BetaRegularized(count - support - failures, failures + 1, 1 - risk);
        Assert.InRange((count + 1) * Math.Exp(plans) * chance, 0.001, 0.05);
    }

    [Fact]
    public async Task A_time_limit_before_the_rows_are_written_gives_no_plan()
    {
        var study = RandomStudy(seed: 1);
        study.Options.TimeLimitSeconds = 1e-9;

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.LimitReached, result.Report.Termination);
        Assert.Empty(result.Values);
    }

    /// <summary>Two continuous variables and a binary. The bits of the seed choose what is random, and how.</summary>
    private static ChanceConstrainedStudy RandomStudy(int seed)
    {
        var random = new Random(seed);
        var (hasMatrix, isWeighted) = ((seed & 1) > 0, (seed & 2) > 0);
        var (isTwoSided, hasTies) = ((seed & 4) > 0, (seed & 8) > 0);
        var rows = Enumerable.Range(0, 2).Select(i => AtLeast(
            random.Between(0, 3),
            Term(random.Between(0.5, 2), x: i, q: hasMatrix ? 2 + i : null),
            Term(random.Between(-0.5, 1), x: 1 - i, q: hasMatrix && i == 0 ? 0 : null),
            Term(random.Between(0, 2), x: 2),
            Term(-2, q: i))).ToList();
        rows[0].Upper = rows[0].Lower + (isTwoSided ? random.Between(0.5, 4) : 100);
        var uncertainty = Sample(Enumerable.Range(0, 8).Select(_ =>
            Array.ConvertAll(new int[4], _ => hasTies ? random.Next(3) : random.Between(0, 2))));
        var weights = Array.ConvertAll(new int[8], _ => random.Next(5));
        foreach (var (scenario, weight) in uncertainty.Scenarios.Scenarios.Zip(weights).Where(_ => isWeighted))
        {
            scenario.Probability = (double)weight / weights.Sum();
        }

        DecisionVariable[] variables =
        [
            new() { Cost = random.Between(-0.5, 2), Lower = -1, Upper = 6 },
            new() { Cost = random.Between(0.5, 2), Lower = -1, Upper = 6 },
            new() { Cost = random.Between(0, 3), Binary = true },
        ];
        return Study(variables, random.Next(3, 8) / 8.0, rows, uncertainty);
    }

    private static double Risk(ChanceConstrainedStudy study, double[] x, IList<LinearRow> rows) =>
        study.Uncertainty.Scenarios.Scenarios.Where(scenario => !rows.All(row => row.Holds(x, scenario.Values)))
            .Sum(scenario => scenario.HasProbability ? scenario.Probability : 1 / 8.0);

    /// <summary>Whichever scenarios are kept, an optimum lies where two of all their lines cross.</summary>
    private static IEnumerable<double[]> Vertices(ChanceConstrainedStudy study) =>
        from binary in new[] { 0.0, 1 }
        let lines = (
            from scenario in study.Uncertainty.Scenarios.Scenarios
            from row in study.ChanceConstraints[0].Rows
            from limit in row.HasUpper ? new[] { row.Lower, row.Upper } : [row.Lower]
            let origin = row.Sum([0, 0, binary], scenario.Values)
            select (
                A: row.Sum([1, 0, binary], scenario.Values) - origin,
                B: row.Sum([0, 1, binary], scenario.Values) - origin,
                C: limit - origin)).Concat([(1, 0, -1), (1, 0, 6), (0, 1, -1), (0, 1, 6)]).ToList()
        from first in lines.Index()
        from second in lines.Take(first.Index)
        let determinant = (first.Item.A * second.B) - (first.Item.B * second.A)
        where Math.Abs(determinant) > 1e-9
        let x = ((first.Item.C * second.B) - (first.Item.B * second.C)) / determinant
        let y = ((first.Item.A * second.C) - (first.Item.C * second.A)) / determinant
        where Math.Max(Math.Abs(x - 2.5), Math.Abs(y - 2.5)) <= 3.5 + 1e-9
        select new[] { x, y, binary };
}
