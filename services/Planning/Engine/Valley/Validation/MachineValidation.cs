using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Planning.Engine.Valley.ValleyChecks;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Checks the turbines and the pumps, which share one set of names.</summary>
internal sealed class MachineValidation(HydroValleyStudy study, Violations violations)
{
    private static readonly Interval Capacity = Flow with { Lower = 1e-6 };

    private readonly HashSet<string> names = [];

    public void Check()
    {
        foreach (var (i, turbine) in study.Turbines.Index())
        {
            CheckTurbine($"turbines[{i}]", turbine);
        }

        foreach (var (i, pump) in study.Pumps.Index())
        {
            CheckPump($"pumps[{i}]", pump);
        }
    }

    private void CheckTurbine(string path, ValleyTurbine turbine)
    {
        violations.Name($"{path}.name", turbine.Name, names, "turbine or pump");
        violations.Reservoir($"{path}.reservoir", study, turbine.Reservoir);
        var isSound = violations.Size($"{path}.curve", turbine.Curve.Count, 1, MaxPoints, "points");
        var (before, steepest) = (new OutputPoint(), double.PositiveInfinity);
        for (var k = 0; isSound && k < turbine.Curve.Count; k++)
        {
            var (field, point) = ($"{path}.curve[{k}]", turbine.Curve[k]);
            var slope = (point.PowerMw - before.PowerMw) / (point.FlowM3PerS - before.FlowM3PerS);
            var earlier = $"{path}.curve[{k - 1}]";
            var flows = Above(k == 0 ? null : before.FlowM3PerS, $"{earlier}.flowM3PerS", Capacity);
            var powers = k == 0 ? Flow : Flow with { Lower = before.PowerMw, LowerField = $"{earlier}.powerMw" };
            isSound = violations.Number($"{field}.flowM3PerS", point.FlowM3PerS, flows)
                && violations.Number($"{field}.powerMw", point.PowerMw, powers)
                && violations.Require(
                    slope <= steepest * (1 + 1e-9),
                    $"{field}.powerMw",
                    $"is {point.PowerMw}, which adds {slope:G4} MW for each m³/s after {steepest:G4} before; the "
                    + "curve must not get steeper.");
            (before, steepest) = (point, slope);
        }
    }

    private void CheckPump(string path, ValleyPump pump)
    {
        violations.Name($"{path}.name", pump.Name, names, "turbine or pump");
        var hasSource = violations.Reservoir($"{path}.from", study, pump.From);
        if (violations.Reservoir($"{path}.to", study, pump.To) && hasSource)
        {
            violations.Require(pump.From != pump.To, $"{path}.to", $"is \"{pump.To}\", which it also draws from.");
        }

        violations.Number($"{path}.maxFlowM3PerS", pump.MaxFlowM3PerS, Capacity);
        violations.Number($"{path}.maxPowerMw", pump.MaxPowerMw, Capacity);
    }
}
