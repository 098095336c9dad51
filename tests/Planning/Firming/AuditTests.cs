using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Firming;

public class AuditTests(PlanningHost host)
{
    private static readonly Dictionary<string, Action<FirmingPlanStudy, FirmingPlanResult>> Tamperings = new()
    {
        ["engagement limit in period 3"] = (_, plan) => plan.EngagementKw[2] = 100.001,
        ["ramp limit"] = (study, _) => study.Contract.RampLimitKw.Add(Enumerable.Repeat(1.0, 6)),
        ["limit on generation in period 2"] = (_, plan) => plan.Schedule.GenerationKw[1] = 40.001,
        ["limit on export"] = (study, _) => study.Contract.MaxExportKw.Add(Enumerable.Repeat(10.0, 6)),
        ["limit on charging"] = (study, _) => study.Plant.Battery.MaxChargeKw = 1,
        ["limit on discharging"] = (study, _) => study.Plant.Battery.MaxDischargeKw = 1,
        ["ban on charging and discharging"] = (_, plan) => plan.Schedule.ChargeKw[0] = plan.Schedule.DischargeKw[0] = 1,
        ["power balance in period 3"] = (_, plan) => plan.WorstCase.ExportKw[2] += 0.001,
        ["energy balance in period 4"] = (_, plan) => plan.Schedule.StoredKwh[3] -= 0.001,
        ["band"] = (study, _) => study.Plant.Battery.CapacityKwh = 10,
        ["final charge"] = (study, _) => study.Plant.Battery.FinalKwh = 0.001,
        ["profit"] = (_, plan) => plan.WorstCaseProfit += 0.001,
        ["budget"] = (_, plan) => plan.Budget = 0,
        ["order of its bounds"] = (_, plan) => plan.UpperBound = plan.LowerBound - 0.001,
    };

    public static TheoryData<string> Faults => [.. Tamperings.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_tampered_plan_fails_its_check(string fault)
    {
        var study = Studies.Small();
        study.Robust = new() { Budget = 2 };
        var plan = await host.PlanAsync(study);
        FirmingAudit.Check(study, plan);

        Tamperings[fault](study, plan);

        var error = Assert.Throws<SolverException>(() => FirmingAudit.Check(study, plan));
        Assert.Contains($"breaks the {fault}", error.Message);
    }
}
