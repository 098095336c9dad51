using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Planning.Tests.Chance.Models;

namespace EnergyMesh.Planning.Tests.Chance;

/// <summary>A model means the same in any units.</summary>
public sealed class ScaleTests(PlanningHost host)
{
    public static MatrixTheoryData<ChanceMethod, double, double> Cases => new(
        [ChanceMethod.Hyperplanes, ChanceMethod.Bonferroni, ChanceMethod.Scenarios, ChanceMethod.InnerOuter],
        [1e-9, 1e9],
        [1e-3, 1e5]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Other_units_give_the_same_plan(ChanceMethod method, double power, double money)
    {
        var usual = await host.PlanAsync(Supply(method, 1, 1));

        var other = await host.PlanAsync(Supply(method, power, money));

        Assert.Equal(Termination.Optimal, other.Report.Termination);
        Assert.Equal(usual.Objective, other.Objective / money, 1e-4 * usual.Objective);
        Assert.Equal(usual.Bound, other.Bound / money, 1e-4 * usual.Objective);
        Assert.Equal(usual.Values[0], other.Values[0] / power, 0.05);
        Assert.Equal(usual.Values[2], other.Values[2]);
        Assert.Equal(usual.SimulatedReliability, other.SimulatedReliability, 0.005);
    }

    [Fact]
    public async Task A_loose_limit_and_a_big_M_do_not_set_the_unit()
    {
        var study = Cover(0.9, 0, 1).By(ChanceMethod.Hyperplanes, 1e-6);
        study.Variables[0].Upper = 1e15;
        study.Variables.Add(new DecisionVariable { Name = "x1", Cost = 3, Binary = true });
        study.Constraints.Add([AtMost(1e14, X(0)), AtMost(0, X(0), X(1, -1e5))]);

        var result = await host.PlanAsync(study);

        Assert.Equal(8 + Quantile(0.9), result.Objective, 1e-4);
    }

    [Fact]
    public async Task A_conflict_is_told_in_the_units_of_the_study()
    {
        var study = Supply(ChanceMethod.Hyperplanes, 1e9, 1);
        study.Constraints.Add(AtLeast(5e10, X(0)));

        var fault = (await host.PlanAsync(study)).Report.Infeasibility;

        Assert.Equal(new() { Field = "constraints[1].lower", Required = 5e10, Reachable = 3e10 }, fault);
    }

    /// <summary>Two plants and a contract cover two loads. A free variable is the first plant's fuel.</summary>
    private static ChanceConstrainedStudy Supply(ChanceMethod method, double power, double money)
    {
        LinearRow[] rows =
        [
            AtLeast(power, X(0), X(1, 0.3), X(2, 2 * power), Q(0, -1)),
            AtLeast(0, X(0, 0.2), X(1), X(2, power), Q(1, -1)),
        ];
        double[] costs = [2 * money / power, 3 * money / power, 4 * money, 0.5 * money / power];
        var study = Study(0.7, costs, [5 * power, 7 * power], (i, j) => power * power * (i == j ? 1 : 0.4), rows);
        (study.Variables[0].Upper, study.Variables[2].Binary) = (30 * power, true);
        study.Variables[3].Lower = double.NegativeInfinity;
        study.Constraints.Add(new LinearRow(AtLeast(0, X(3), X(0, -0.7))) { Upper = 0 });
        study.Options.SimulationCount = 2000;
        if (method == ChanceMethod.Scenarios)
        {
            var outcomes = Enumerable.Range(0, 10)
                .Select(s => new DataScenario { Values = { power * (3 + (0.4 * s)), power * (5 + (s * 3 % 10)) } });
            study.Uncertainty.Scenarios = new() { Scenarios = { outcomes } };
        }
        else if (method == ChanceMethod.InnerOuter)
        {
            study.Uncertainty.Ranges = new()
            {
                Min = { 3 * power, 4 * power },
                Mean = { 5 * power, 7 * power },
                Max = { 8 * power, 9 * power },
            };
        }

        return study.By(method, 1e-6);
    }
}
