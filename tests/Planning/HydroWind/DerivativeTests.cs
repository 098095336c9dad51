using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.HydroWind;

namespace EnergyMesh.Planning.Tests.HydroWind;

public class DerivativeTests(PlanningHost host)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_profit_programs_derivatives_match_finite_differences(bool sampled)
    {
        const double step = 1e-4;
        var cancellation = TestContext.Current.CancellationToken;
        var study = Studies.Example();
        study.Wind.Speed.LastSpeedMPerS = 6;
        var system = new HydroWindSystem(HydroWindDefaults.Apply(study, new Report()));
        double[] needs = [.. Enumerable.Range(0, 48).Select(t => -1 + (0.3 * Math.Sin(t)))];
        var gauge = await ReliabilityGauge.ExactAsync(host, system.Wind, cancellation);
        gauge = sampled ? await gauge.Sampling(4096, 1).FreezeAsync(needs, cancellation) : gauge;
        var program = new ProfitProgram(system, gauge, 0.7, 0);
        double[] point = [.. needs, .. new double[96]];

        var at = await program.EvaluateAsync(point, cancellation);

        foreach (var t in new[] { 0, 1, 20, 47 })
        {
            var above = await program.EvaluateAsync([.. point.Select((x, i) => i == t ? x + step : x)], cancellation);
            var below = await program.EvaluateAsync([.. point.Select((x, i) => i == t ? x - step : x)], cancellation);
            Assert.Equal((above.Objective - below.Objective) / (2 * step), at.Gradient[t], 1e-7);
            Assert.Equal((above.Constraints[t] - below.Constraints[t]) / (2 * step), at.Jacobian[t][0], 1e-7);
            Assert.Equal((above.Constraints[48] - below.Constraints[48]) / (2 * step), at.Jacobian[48][t], 1e-5);
        }
    }
}
